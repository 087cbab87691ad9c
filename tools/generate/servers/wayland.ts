/** Lists the Wayland messages that the compositor serves, from the protocol's XML. */
import { parseXml, select, type XmlElement } from "../xml.ts";

/** The globals, each at the version that is served. Nothing newer is listed, so newer XML gives the same tables. */
const GLOBALS: Record<string, number> = {
  wl_compositor: 6,
  wl_subcompositor: 1,
  wl_shm: 1,
  wl_output: 4,
  wl_seat: 7,
  wl_data_device_manager: 3,
  xdg_wm_base: 6,
  wp_viewporter: 1,
  wp_fractional_scale_manager_v1: 1,
  zxdg_decoration_manager_v1: 1,
  zxdg_output_manager_v1: 3,
};

/** The entries of enums that are used. `wl_shm` alone has hundreds. */
const ENUMS =
  `wl_display.error wl_surface.error wl_subcompositor.error wl_seat.capability wl_pointer.axis wl_output.mode
  wl_keyboard.keymap_format xdg_surface.error xdg_toplevel.state xdg_toplevel.wm_capabilities
  zxdg_toplevel_decoration_v1.mode`.split(/\s+/);

/** The files that define them, below a `share` folder. */
export const WAYLAND_FILES: readonly string[] = [
  "wayland/wayland.xml",
  "wayland-protocols/stable/xdg-shell/xdg-shell.xml",
  "wayland-protocols/stable/viewporter/viewporter.xml",
  "wayland-protocols/staging/fractional-scale/fractional-scale-v1.xml",
  "wayland-protocols/unstable/xdg-decoration/xdg-decoration-unstable-v1.xml",
  "wayland-protocols/unstable/xdg-output/xdg-output-unstable-v1.xml",
];

const sinceOf = ({ attributes }: XmlElement): number => Number(attributes.since ?? 1);

/** An object is `wl_surface`, with `?` if it may be null, and a new one `+wl_surface`. */
function typesOf({ attributes: { type, interface: name, "allow-null": mayBeNull } }: XmlElement): string[] {
  if (type === "new_id") return name ? [`+${name}`] : ["string", "uint", "uint"];
  return [type === "object" ? `${mayBeNull ? "?" : ""}${name ?? "wl_display"}` : type!];
}

/** The protocol's tables, from the texts of `WAYLAND_FILES`. */
export function waylandProtocol(documents: string[]): string {
  const all = documents.flatMap((xml) => select(parseXml(xml, "protocol", () => true), "interface"));
  const interfaces: Record<string, object> = {};
  const enums: Record<string, object> = {};
  function add(name: string, version: number): void {
    if (name in interfaces) return;
    const element = all.find(({ attributes }) => attributes.name === name)!;
    if (version > Number(element.attributes.version) && name in GLOBALS) {
      throw new Error(`The XML has no version ${version} of ${name}.`);
    }
    const served = (parent: XmlElement, tag: string): XmlElement[] =>
      select(parent, tag).filter((child) => sinceOf(child) <= version);
    const messages = (tag: string): object =>
      Object.fromEntries(
        served(element, tag).map((message, code) => [message.attributes.name, {
          code,
          since: sinceOf(message),
          types: select(message, "arg").flatMap(typesOf),
          isDestructor: message.attributes.type === "destructor" || undefined,
        }]),
      );
    interfaces[name] = { requests: messages("request"), events: messages("event") };
    for (
      const one of select(element, "enum").filter(({ attributes }) => ENUMS.includes(`${name}.${attributes.name}`))
    ) {
      const entries = served(one, "entry").map(({ attributes }) => [attributes.name, Number(attributes.value)]);
      enums[`${name}_${one.attributes.name}`] = Object.fromEntries(entries);
    }
    for (const { attributes } of served(element, "request").flatMap((request) => select(request, "arg"))) {
      if (attributes.type === "new_id" && attributes.interface) add(attributes.interface, version);
    }
  }
  for (const [name, version] of Object.entries({ wl_display: 1, ...GLOBALS })) add(name, version);
  return Object.entries({ WAYLAND_GLOBALS: GLOBALS, WAYLAND_INTERFACES: interfaces, WAYLAND_ENUMS: enums })
    .map(([title, table]) => `export const ${title} = ${JSON.stringify(table)} as const;`).join("\n\n");
}
