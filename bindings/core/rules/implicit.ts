/** Words for the rules that follow from the registry, by kind. */
import type { RuleText } from "./rule.ts";

/** The kinds of implicit rule. The generated table refers to them by position. */
export const IMPLICIT_KINDS = [
  "handle",
  "pointer",
  "array",
  "text",
  "enum",
  "flags",
  "requiredbitmask",
  "zerobitmask",
  "arraylength",
  "sType",
  "pNext",
  "unique",
  "parent",
  "commonparent",
  "foreign",
  "boolean",
  "recording",
  "cmdpool",
  "bufferlevel",
  "insidepass",
  "outsidepass",
] as const;

/** One kind of implicit rule. */
export type ImplicitKind = typeof IMPLICIT_KINDS[number];

/** In place of a type: the specification has no such rule for a struct that can itself be chained. */
export const OWN_RULE = "own";

/** The core's names for the kinds of rule that the specification states with no VUID. */
const UNNUMBERED: Partial<Record<ImplicitKind, string>> = { foreign: "foreign-object", boolean: "boolean" };

/** The ends of the VUIDs that name no field. */
const FIELDLESS: Partial<Record<ImplicitKind, string>> = {
  commonparent: "commonparent",
  bufferlevel: "bufferlevel",
  insidepass: "renderpass",
  outsidepass: "renderpass",
};

const C_TYPES: Readonly<Record<string, string>> = { void: "byte or pointer", char: "string" };
const POINTER_HINT = "Look for a null, misaligned or dangling pointer.";
const PARENT = ["hex", "from the same device or instance as the call", "Do not mix objects of two parents."] as const;

const WORDS: Record<ImplicitKind, readonly [shownAs: string, allowed: string, hint: string]> = {
  handle: ["hex", "a live % handle", "Look for a destroyed or uninitialised handle, or one of another instance."],
  pointer: ["hex", "a valid pointer to a %", POINTER_HINT],
  array: [
    "hex",
    "a pointer to an array of %, as long as its count says || a valid %",
    "Look for a wrong count, a dangling pointer, or an element that was never set.",
  ],
  text: ["hex", "a null-terminated string", POINTER_HINT],
  enum: ["%", "a % value that is known and enabled", "Set the field, or enable the value's extension."],
  flags: ["%", "a combination of {a:%}", "Clear the other bits, or enable their extension."],
  requiredbitmask: ["", "at least one % bit", "Set the field."],
  zerobitmask: ["hex", "0", "Zero the struct before filling it."],
  arraylength: ["", "at least 1", "Set the count, or skip the call if there is nothing to pass."],
  sType: ["sType", "the VkStructureType of %", "Set sType, on output structs too."],
  pNext: [
    "link",
    "null or a finite chain of structs that extend % and whose extensions are enabled",
    "Zero the struct before filling it, and enable the extension of each chained struct.",
  ],
  unique: ["link", "a chain that has each struct once", "Chain each struct once."],
  parent: PARENT,
  commonparent: PARENT,
  foreign: PARENT,
  boolean: ["", "VK_TRUE or VK_FALSE", "Compare a flag with 0 before storing it, and zero the struct first."],
  recording: ["hex", "in the recording state", "Begin it first."],
  cmdpool: ["hex", "from a pool whose queue family has one of {a:VkQueueFlags}", "Use another family's pool."],
  bufferlevel: ["hex", "a primary command buffer", "Record the command in the primary one."],
  insidepass: ["hex", "inside a render pass", "Begin a render pass or dynamic rendering first."],
  outsidepass: ["hex", "outside any render pass", "End the render pass first."],
};

/** The words for the implicit rule of `kind` on `field` of `owner`, a field of type `type`. */
export function implicitRuleText(owner: string, field: string, kind: ImplicitKind, type: string): RuleText {
  const [shownAs, allowed, hint] = WORDS[kind];
  const isParameterRule = IMPLICIT_KINDS.indexOf(kind) <= IMPLICIT_KINDS.indexOf("flags");
  const suffix = FIELDLESS[kind] ?? `${field}-${isParameterRule ? "parameter" : kind}`;
  const subject = type && type !== OWN_RULE ? C_TYPES[type] ?? type : owner;
  const ownName = UNNUMBERED[kind] ?? (type === OWN_RULE && "chain");
  const id = ownName ? `${ownName}/${owner}-${field}` : `${owner}-${suffix}`;
  return [
    id,
    `${kind === "unique" ? "pNext" : field}:${shownAs.replace("%", subject)}`,
    allowed.replaceAll("%", subject),
    hint,
    undefined,
    { kind, arrays: kind === "arraylength" && type.includes("+") ? type.split("+") : [] },
  ];
}
