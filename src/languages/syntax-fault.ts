/** A file that its language's parser rejects. The pipeline reports it, and goes on without it. */
export class SyntaxFault extends Error {
  readonly file: string;
  readonly offset: number;

  constructor(file: string, offset: number, message: string) {
    super(message);
    this.name = "SyntaxFault";
    this.file = file;
    this.offset = offset;
  }
}
