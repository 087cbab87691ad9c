/** Steps through the instructions of a WebAssembly module. */
import { ModuleReader } from "../../wasm/module_reader.ts";

const [NUMERIC, VECTOR, ATOMIC] = [0xfc, 0xfd, 0xfe];

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** By opcode, how many numbers follow it. Those with other operands, and unknown ones, have no entry. */
const NUMBER_COUNTS: number[] = [];
for (
  const [count, opcodes] of [
    [0x00, 0x01, 0x05, 0x0a, 0x0b, 0x0f, 0x19, 0x1a, 0x1b, ...range(0x45, 0xc4), 0xd1, 0xd3, 0xd4],
    [
      0x07,
      0x08,
      0x09,
      0x0c,
      0x0d,
      0x10,
      0x12,
      0x14,
      0x15,
      0x18,
      ...range(0x20, 0x26),
      ...range(0x3f, 0x42),
      0xd0,
      0xd2,
    ],
    [0x11, 0x13, ...range(0x28, 0x3e)],
  ].entries()
) for (const opcode of opcodes) NUMBER_COUNTS[opcode] = count;

/** The same for the instructions from `memory.init` to `table.fill`, which are 8 to 17 after their prefix. */
const BULK_NUMBER_COUNTS = [2, 1, 2, 1, 2, 1, 2, 1, 1, 1];

export class CodeReader extends ModuleReader {
  #skip(numberCount: number, byteCount: number = 0): true {
    while (numberCount--) this.number();
    this.at += byteCount;
    return true;
  }

  /** Skips an instruction of a module with one memory. Returns false for one that is not known. */
  instruction(): boolean {
    const opcode = this.bytes[this.at++];
    if (NUMBER_COUNTS[opcode] !== undefined) return this.#skip(NUMBER_COUNTS[opcode]);
    switch (opcode) {
      case 0x02: // block
      case 0x03: // loop
      case 0x04: // if
      case 0x06: // try
        this.type();
        return true;
      case 0x0e: // br_table
        return this.#skip(this.number() + 1);
      case 0x1c: // select
        this.list(() => this.type());
        return true;
      case 0x1f: // try_table
        this.type();
        this.list(() => this.#skip(this.number() < 2 ? 2 : 1));
        return true;
      case 0x43: // f32.const
        return this.#skip(0, 4);
      case 0x44: // f64.const
        return this.#skip(0, 8);
      case NUMERIC:
        return this.#skip(BULK_NUMBER_COUNTS[this.number() - 8] ?? 0);
      case VECTOR:
        return this.#vectorOperands(this.number());
      case ATOMIC:
        // Only `atomic.fence` has no alignment and offset.
        return this.#skip(this.number() === 3 ? 1 : 2);
      default:
        return false;
    }
  }

  #vectorOperands(opcode: number): true {
    const hasAddress = opcode <= 11 || opcode >= 84 && opcode <= 93;
    const hasLane = opcode >= 21 && opcode <= 34 || opcode >= 84 && opcode <= 91;
    return this.#skip(hasAddress ? 2 : 0, opcode === 12 || opcode === 13 ? 16 : Number(hasLane));
  }
}
