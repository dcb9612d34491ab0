const ts = require("typescript");
const transform = require("typia/lib/transform").default;

const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] };
const program = ts.createProgram(["typia.mts"], options);
const addDiagnostic = ({ messageText }) => {
  throw new Error(messageText);
};
program.emit(undefined, undefined, undefined, false, {
  before: [transform(program, {}, { addDiagnostic })],
});
