/** Lays out the X11 messages that the window manager uses, from xcb-proto's XML. */
import { parseXml, select, type XmlElement } from "../xml.ts";

const REQUESTS = `ChangeProperty ChangeWindowAttributes ConfigureWindow CreateWindow GetGeometry GetInputFocus
  GetProperty InternAtom MapWindow QueryExtension QueryTree SendEvent SetInputFocus SetSelectionOwner
  TranslateCoordinates UnmapWindow FakeInput GrabControl`.split(/\s+/);
const EVENTS = `ButtonPress ClientMessage ConfigureNotify ConfigureRequest DestroyNotify KeyPress MapRequest
  MotionNotify PropertyNotify ReparentNotify UnmapNotify`.split(/\s+/);
/** Events that differ from one of `EVENTS` only in their number. */
const COPIES = ["ButtonRelease", "KeyRelease"];
const STRUCTS = ["SetupRequest", "Setup", "FORMAT", "SCREEN"];
const ENUMS = ["EventMask", "InputFocus", "ModMask", "StackMode", "WindowClass"];

const SCALARS: Record<string, string> = { BOOL: "u8", BYTE: "u8", CARD8: "u8", CARD16: "u16", INT16: "i16" };
const BYTES: Record<string, number> = { u8: 1, u16: 2, i16: 2, u32: 4 };

/** The protocol's tables, from the texts of `xproto.xml` and `xtest.xml`. */
export function x11Protocol(documents: string[]): string {
  const roots = documents.map((xml) => parseXml(xml, "xcb", ({ tag }) => tag !== "doc"));
  const findIn = (root: XmlElement, tag: string, name: string): XmlElement | undefined =>
    select(root, tag).find(({ attributes }) => (attributes.name ?? attributes.newname) === name);
  const find = (tag: string, name: string): XmlElement => roots.flatMap((root) => findIn(root, tag, name) ?? [])[0];
  const scalarOf = (type: string): string => {
    const older = find("typedef", type)?.attributes.oldname;
    return SCALARS[type] ?? (older ? scalarOf(older) : "u32");
  };
  const enumOf = (name: string): Record<string, number> =>
    Object.fromEntries(
      select(find("enum", name), "item").map(({ attributes, children: [{ tag, text }] }) => [
        attributes.name,
        tag === "bit" ? 2 ** Number(text) : Number(text),
      ]),
    );

  /** The fixed part of a message. Its header has a gap at byte 1, which takes a first field of one byte. */
  function layOut({ children }: XmlElement, headerBytes: number, hasGap: boolean): object {
    const fields: Record<string, [number, string]> = {};
    let size = headerBytes;
    for (const [index, { tag, attributes: { name, type, bytes } }] of children.entries()) {
      if (tag !== "field" && tag !== "pad" || type === "ClientMessageData") break;
      const length = tag === "pad" ? Number(bytes) : BYTES[scalarOf(type!)];
      const isInGap = hasGap && index === 0 && length === 1;
      if (tag === "field") fields[name!] = [isInGap ? 1 : size, scalarOf(type!)];
      if (!isInGap) size += length;
    }
    return { size, fields };
  }

  function requestOf(name: string): object {
    const element = find("request", name);
    const extension = roots.find((root) => findIn(root, "request", name))!.attributes["extension-xname"];
    const values = select(element, "switch", "bitcase").map(({ children: [{ attributes, text }, field] }) => [
      field.attributes.name,
      enumOf(attributes.ref!)[text],
    ]);
    const [reply] = select(element, "reply");
    return {
      code: Number(element.attributes.opcode),
      extension,
      ...layOut(element, 4, !extension),
      values: values.length ? Object.fromEntries(values) : undefined,
      reply: reply && layOut(reply, 8, true),
    };
  }

  const eventOf = (name: string): object => {
    const { attributes: { number, ref = name } } = find(COPIES.includes(name) ? "eventcopy" : "event", name);
    return { code: Number(number), ...layOut(find("event", ref), 4, true) };
  };
  const table = (title: string, names: string[], make: (name: string) => object): string =>
    `export const ${title} = ${JSON.stringify(Object.fromEntries(names.map((name) => [name, make(name)])))} as const;`;
  return [
    table("X_REQUESTS", REQUESTS, requestOf),
    table("X_EVENTS", [...EVENTS, ...COPIES], eventOf),
    table("X_STRUCTS", STRUCTS, (name) => layOut(find("struct", name), 0, false)),
    table("X_ENUMS", ENUMS, enumOf),
  ].join("\n\n");
}
