/** Reads XML into a tree that keeps the order of the document. */
import { XMLParser } from "fast-xml-parser";

/** An XML element with its children in document order. */
export interface XmlElement {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** All text inside, comments left out. */
  text: string;
}

type ParsedNode = Record<string, unknown>;

/** The document's element called `rootTag`, with only those below it that `isKept`. */
export function parseXml(xml: string, rootTag: string, isKept: (element: XmlElement) => boolean): XmlElement {
  const toElement = (node: ParsedNode): XmlElement => {
    const tag = Object.keys(node).find((key) => key !== ":@")!;
    if (tag === "#text") return { tag, attributes: {}, children: [], text: String(node[tag]) };
    const children = (node[tag] as ParsedNode[]).map(toElement).filter(isKept);
    const text = children.filter((child) => child.tag !== "comment").map((child) => child.text).join(" ");
    return { tag, attributes: (node[":@"] ?? {}) as XmlElement["attributes"], children, text };
  };
  const options = { preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: "", parseTagValue: false };
  return toElement(new XMLParser(options).parse(xml).find((node: ParsedNode) => rootTag in node));
}

/** The elements that are reached from `element` through children with these tags. */
export function select(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, tag) => found.flatMap((parent) => parent.children.filter((child) => child.tag === tag)),
    [element],
  );
}
