/** The worker's bundle as a script for a browser, in which `process` and each module of Node.js are empty. */
export function withoutNode(bundle: string): string {
  return `((require, process) => {${bundle}\n})(() => ({}), {});`;
}
