/** C's printf, for the functions of window libraries that log. */
import type { GuestMemory } from "./guest_memory.ts";

const CONVERSION = /%([-+ #0]*)(\d+|\*)?(?:\.(\d*|\*))?(hh|h|ll|l|j|z|t)?([diuxXopcsfFeEgG%])/g;
const RADIXES: Readonly<Record<string, number>> = { x: 16, X: 16, p: 16, o: 8 };
const BITS_BY_LENGTH: Readonly<Record<string, number>> = { hh: 8, h: 16, ll: 64, j: 64 };
const MAX_WIDTH = 4096;

/** `%g`: an exponent only for a number that is small or has too many digits, and no zeros at the end of a fraction. */
function formatShortest(size: number, digits: number): string {
  const scientific = size.toExponential(digits - 1);
  const exponent = Number(scientific.split("e")[1]);
  const text = exponent < -4 || exponent >= digits ? scientific : size.toFixed(Math.min(digits - 1 - exponent, 100));
  return text.includes(".") ? text.replace(/\.?0*(?=e|$)/, "") : text;
}

function formatReal(value: number, letter: string, precision: number): string {
  if (Number.isNaN(value)) return "nan";
  const [sign, size] = [value < 0 || Object.is(value, -0) ? "-" : "", Math.abs(value)];
  if (size === Infinity) return `${sign}inf`;
  const digits = Math.min(precision, 100);
  const text = letter === "f"
    ? size.toFixed(digits)
    : letter === "e"
    ? size.toExponential(digits)
    : formatShortest(size, digits || 1);
  return sign + text.replace(/(e[-+])(\d)$/, "$10$2");
}

/** Formats the text at `pFormat` with the variadic arguments of a wasm32 caller, which are at `pArguments`. */
export function printf(memory: GuestMemory, pFormat: number, pArguments: number): string {
  let at = pArguments;
  const next = (size: number): DataView => {
    at = Math.ceil(at / size) * size + size;
    return memory.read(at - size, size);
  };
  const count = (text: string): number => text === "*" ? next(4).getInt32(0, true) : Number(text);
  const convert = (letter: string, length: string | undefined, precision: number | undefined): string => {
    if (/[feg]/i.test(letter)) return formatReal(next(8).getFloat64(0, true), letter.toLowerCase(), precision ?? 6);
    const bitCount = BITS_BY_LENGTH[length ?? ""] ?? 32;
    const bits = bitCount === 64 ? next(8).getBigUint64(0, true) : BigInt(next(4).getUint32(0, true));
    if (letter === "s") return bits ? memory.text(Number(bits)).slice(0, precision) : "(null)";
    if (letter === "c") return String.fromCharCode(Number(bits & 0xffn));
    const value = /[di]/.test(letter) ? BigInt.asIntN(bitCount, bits) : BigInt.asUintN(bitCount, bits);
    const digits = (value < 0 ? -value : value).toString(RADIXES[letter] ?? 10).padStart(precision ?? 0, "0");
    return (value < 0 ? "-" : letter === "p" ? "0x" : "") + digits;
  };
  return memory.text(pFormat).replace(
    CONVERSION,
    (_, flags: string, widthText = "0", precisionText, length, letter) => {
      if (letter === "%") return letter;
      const width = count(widthText);
      const precision = precisionText === undefined ? -1 : Math.min(count(precisionText), MAX_WIDTH);
      let text = convert(letter, length, precision < 0 ? undefined : precision);
      if (flags.includes("#") && /x/i.test(letter)) text = `0x${text}`;
      const plus = flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
      if (/[difeg]/i.test(letter) && text[0] !== "-") text = plus + text;
      if (/[XFEG]/.test(letter)) text = text.toUpperCase();
      const room = Math.min(Math.abs(width), MAX_WIDTH);
      if (flags.includes("-") || width < 0) return text.padEnd(room);
      if (!flags.includes("0") || letter === "s") return text.padStart(room);
      const [prefix] = /^[-+ ]?(0x)?/i.exec(text)!;
      return prefix + text.slice(prefix.length).padStart(room - prefix.length, "0");
    },
  );
}
