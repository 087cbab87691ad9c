// Makes each part of a compound condition jump straight to the branch that it decides on.
//
// The compiler writes `a && b`, and an inlined function that returns early, as code that yields 0 or 1, which is then
// tested. Neither Binaryen nor V8 takes out that second test. This works on WebAssembly's text form, as nested arrays.

function parse(text) {
  const open = [[]];
  for (const [token] of text.matchAll(/\$?"(?:[^"\\]|\\.)*"|;;.*|[()]|[^\s()]+/g)) {
    if (token === "(") open.push([]);
    else if (token === ")") open.at(-2).push(open.pop());
    else if (!token.startsWith(";;")) open.at(-1).push(token);
  }
  return open[0][0];
}

const print = (node) => Array.isArray(node) ? `(${node.map(print).join(" ")})` : node;
const is = (node, operator) => Array.isArray(node) && node[0] === operator;
const holds = (node, test) => Array.isArray(node) && (test(node) || node.some((child) => holds(child, test)));
const hasResult = (node) => is(node[1], "result") || is(node[2], "result");
const labelOf = (block) => typeof block[1] === "string" ? block[1] : undefined;

let labelCount = 0;
const newLabel = () => `$threaded${labelCount++}`;

/** Whether the condition's value comes from several places, each of which could jump instead. */
function isCompound(condition) {
  if (is(condition, "i32.eqz")) return isCompound(condition[1]);
  if (is(condition, "if")) return hasResult(condition);
  if (!is(condition, "block") || !hasResult(condition)) return false;
  const label = labelOf(condition);
  if (!label) return isCompound(condition.at(-1));
  return !holds(condition, (node) => (node[0] === "br_if" || node[0] === "br_table") && node.includes(label));
}

/** Statements that evaluate `condition`, and then jump to the label `yes` or `no`. */
function jumps(condition, yes, no) {
  if (is(condition, "i32.const")) return [["br", Number(condition[1]) ? yes : no]];
  if (["br", "return", "unreachable"].includes(condition[0])) return [condition];
  if (!isCompound(condition)) return [["br_if", yes, condition], ["br", no]];
  if (is(condition, "i32.eqz")) return jumps(condition[1], no, yes);
  const endInJumps = (body) => [...body.slice(0, -1), ...jumps(body.at(-1), yes, no)];
  if (is(condition, "if")) {
    const [, , test, [, ...whenTrue], [, ...whenFalse]] = condition;
    return [choice(test, endInJumps(whenTrue)), ...endInJumps(whenFalse)];
  }
  const label = labelOf(condition);
  const redirect = (node) => {
    if (is(node, "br") && node[1] === label) return ["block", ...jumps(redirect(node[2]), yes, no), ["unreachable"]];
    return Array.isArray(node) ? node.map(redirect) : node;
  };
  return endInJumps(condition.slice(label ? 3 : 2).map(redirect));
}

/** A block that runs `body` if `condition` holds, and is left at once if it does not. */
function choice(condition, body) {
  const [yes, no] = [newLabel(), newLabel()];
  return ["block", no, ["block", yes, ...jumps(condition, yes, no)], ...body];
}

function threadOne(node) {
  if (is(node, "br_if") && node.length === 3 && isCompound(node[2])) {
    const no = newLabel();
    return ["block", no, ...jumps(node[2], node[1], no)];
  }
  if (!is(node, "if")) return node;
  const result = is(node[1], "result") ? [node[1]] : [];
  const [condition, [, ...whenTrue], [, ...whenFalse] = []] = node.slice(1 + result.length);
  if (!isCompound(condition)) return node;
  const end = newLabel();
  const taken = result.length ? [["br", end, ["block", ...result, ...whenTrue]]] : [...whenTrue, ["br", end]];
  return ["block", end, ...result, choice(condition, taken), ...whenFalse];
}

const thread = (node) => Array.isArray(node) ? threadOne(node).map(thread) : node;

/** Takes and returns a module as Binaryen prints it. Only functions whose names `isWanted` takes are changed. */
export function threadJumps(text, isWanted) {
  const nameOf = (func) => func[1].slice(1).replace(/^"|"$/g, "");
  return print(parse(text).map((part) => is(part, "func") && isWanted(nameOf(part)) ? thread(part) : part));
}
