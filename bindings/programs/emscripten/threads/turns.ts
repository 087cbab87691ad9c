/**
 * Rewrites a module so that no thread can keep its turn for ever: a loop that has run long, and the instructions that
 * wait and notify, call the host. They do so through a table of their own, because a new import would renumber all
 * functions.
 */
import { type Code, nameOf, op, typeOf, unsigned } from "../../../host/wasm_writer.ts";
import { readImportTypes, readParameterCounts } from "../../wasm/import_types.ts";
import { join, rewriteSections } from "../../wasm/module_editor.ts";
import { KIND, ModuleReader, readSection, SECTION } from "../../wasm/module_reader.ts";
import { CodeReader } from "./instructions.ts";

/** The name under which the table is exported. */
export const TURN_TABLE = "swapchainCore.turns";

/** The table's functions, with their signatures. The last parameter is the offset that the instruction had. */
export const TURN_FUNCTIONS = { notify: "iiii", wait32: "iiiji", wait64: "iijji", looped: "v" } as const;
const LOOPED_SLOT = 3;

/**
 * `looped` is called each time that one call of a function has made this many turns of its loops. No allocator gets so
 * far, so no thread is ever stopped inside `malloc`, which the core may call at any time.
 */
export const LOOP_TURNS = 0x10000;

const [LOOP, ATOMIC, I32] = [0x03, 0xfe, 0x7f];

type Parts = (Code | Uint8Array)[];

function withSize(parts: Parts): Parts {
  const bytes = join(parts);
  return [unsigned(bytes.length), bytes];
}

/** A list with `items` added at its end. */
function extend(list: Uint8Array, items: readonly Code[]): Parts {
  const reader = new ModuleReader(list);
  return [unsigned(reader.number() + items.length), list.subarray(reader.at), items];
}

/** A function's body with the calls in it. One that has an instruction of a later standard stays as it is. */
function rewriteBody(body: Uint8Array, parameterCount: number, callSlot: (slot: number) => Code): Parts {
  const reader = new CodeReader(body);
  let localCount = parameterCount;
  reader.list(() => (localCount += reader.number(), reader.type()));
  const locals = body.subarray(0, reader.at);
  const counter = unsigned(localCount);
  let count: Uint8Array | undefined;
  const parts: Parts = [];
  let copied = reader.at;
  while (reader.at < body.length) {
    const start = reader.at;
    if (!reader.instruction()) return [body];
    if (body[start] === LOOP) {
      // if (++counter % LOOP_TURNS == 0) looped();
      const isDue = [op.and([op.addI32([0x20, counter], op.i32(1)), 0x22, counter], op.i32(LOOP_TURNS - 1)), 0x45];
      parts.push(body.subarray(copied, reader.at), count ??= join([isDue, 0x04, 0x40, callSlot(LOOPED_SLOT), 0x0b]));
      copied = reader.at;
    } else if (body[start] === ATOMIC && body[start + 1] < LOOPED_SLOT) {
      const offset = new ModuleReader(body, start + 3).number();
      parts.push(body.subarray(copied, start), op.i32(offset), callSlot(body[start + 1]));
      copied = reader.at;
    }
  }
  return parts.length ? [...extend(locals, [[1, I32]]), ...parts, body.subarray(copied)] : [body];
}

/** For each function of the module in `bytes`, what gives its new body. */
function planBodies(bytes: Uint8Array): (() => Parts)[] {
  const open = (id: number): ModuleReader => readSection(bytes, id);
  const [functions, bodies] = [SECTION.function, SECTION.code].map(open);
  const parameterCounts = readParameterCounts(bytes);
  const functionTypes = functions.list(() => functions.number());
  bodies.number();
  const table = unsigned(open(SECTION.table).number());
  const callSlot = (slot: number): Code => [op.i32(slot), 0x11, unsigned(parameterCounts.length + slot), table];
  // The start function runs before the table can be filled, and no other thread has a turn meanwhile.
  const importCount = readImportTypes(bytes).filter((type) => type.parameterCount !== undefined).length;
  const startIndex = open(SECTION.start).number() - importCount;

  return functionTypes.map((type, index) => {
    const body = bodies.sized();
    return () => index === startIndex ? [body] : rewriteBody(body, parameterCounts[type], callSlot);
  });
}

/**
 * Returns a function that undoes `addTurns` for a place in a function, which is counted back from the function's end.
 * A place in a call that was added becomes that of the instruction which it replaces, or else of the next.
 */
export function placesBeforeTurns(bytes: Uint8Array): (functionIndex: number, distance: number) => number {
  const bodies = planBodies(bytes);
  return (functionIndex, distance) => {
    const parts = bodies[functionIndex]();
    const endOf = (kept: Uint8Array): number => kept.byteOffset + kept.length;
    const end = endOf(parts.at(-1) as Uint8Array);
    for (const part of parts.reverse()) {
      const isKept = part instanceof Uint8Array && part.buffer === bytes.buffer;
      if (isKept && distance <= part.length) return end - endOf(part) + Math.max(distance, 0);
      distance -= join([part]).length;
    }
    return 0;
  };
}

/** The module in `bytes`, which imports no table, with the calls in it. */
export function addTurns(bytes: Uint8Array): Uint8Array {
  const bodies = planBodies(bytes);
  const table = unsigned(readSection(bytes, SECTION.table).number());
  const signatures = Object.values(TURN_FUNCTIONS);
  const rewriters: Record<number, (content: Uint8Array) => Parts> = {
    [SECTION.type]: (content) => extend(content, signatures.map(typeOf)),
    [SECTION.table]: (content) => extend(content, [[0x70, 0, signatures.length]]),
    [SECTION.export]: (content) => extend(content, [[nameOf(TURN_TABLE), KIND.table, table]]),
    [SECTION.code]: () => [unsigned(bodies.length), ...bodies.flatMap((body) => withSize(body()))],
  };
  return rewriteSections(bytes, (id, content) => rewriters[id] && join(rewriters[id](content)));
}
