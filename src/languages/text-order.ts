/** Children come nearly in order, and a call of `sort` for each node would be most of a walk's time. */
export function insertInOrder<Node extends { readonly start?: number | null }>(
  nodes: Node[],
  node: Node,
): void {
  let index = nodes.length;
  for (
    let above;
    index > 0 && (above = nodes[index - 1]) && (above.start ?? 0) > (node.start ?? 0);
    index--
  )
    nodes[index] = above;
  nodes[index] = node;
}
