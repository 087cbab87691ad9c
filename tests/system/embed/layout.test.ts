// clang decides every layout here. Structs that are newer than the installed headers are declared from registry text.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as generated from "../../../bindings/core/generated/structs.ts";
import { compileC, needsClang, vulkanHeaders } from "../../support/clang.ts";
import { needsShared, sharedPath } from "../../support/environment.ts";

const PRELUDE = `
#include <stddef.h>
#include <swapchain_core.h>
typedef void *HINSTANCE, *HWND, *HMONITOR, *HANDLE, *LPCWSTR, *SECURITY_ATTRIBUTES;
typedef uint32_t DWORD, xcb_window_t;
typedef struct xcb_connection_t xcb_connection_t;
typedef struct Display Display;
typedef unsigned long Window;
#include <vulkan/vulkan_win32.h>
`;

/** The values of C constant expressions on wasm32. */
function evaluate(declarations, expressions) {
  const source = `${PRELUDE}${declarations}\nconst int values[] = {${expressions.join(",\n")}};`;
  const bytes = compileC(source, { without: ["-Wl,"], flags: ["-nostdlib", "-Wl,--no-entry,--export=values"] });
  const { memory, values } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  const numbers = new Int32Array(memory.buffer, values.value, expressions.length);
  return Object.fromEntries(expressions.map((expression, index) => [expression, numbers[index]]));
}

const sizeOf = (type) => type.size ?? Number(type.slice(1)) / 8;

function assertLayouts(names, declarations = "") {
  const claimed = Object.fromEntries(names.flatMap((name) => [
    [`sizeof(${name})`, generated[name].size],
    ...Object.entries(generated[name].fields).flatMap(([field, [offset, type, length = 1]]) => [
      [`offsetof(${name}, ${field})`, offset],
      [`sizeof(((${name} *)0)->${field})`, sizeOf(type) * length],
    ]),
  ]));
  assert.deepEqual(claimed, evaluate(declarations, Object.keys(claimed)));
}

const OWN_HEADER = readFileSync("bindings/c/swapchain_core.h", "utf8");
const OWN_REGISTRY = readFileSync("tools/generate/host.xml", "utf8");

function wordsInHeaders() {
  const stock = ["core", "win32"].map((part) => readFileSync(join(vulkanHeaders(), `vulkan/vulkan_${part}.h`), "utf8"));
  return new Set([...stock, OWN_HEADER].join().replace(/\/\*[^]*?\*\//g, "").match(/\w+/g));
}

/** C declarations of `names` and of what they use that the headers lack, as the registry's own text has them. */
function declare(registry, names) {
  const known = wordsInHeaders();
  const plain = (xml) => xml.replace(/<comment>[^]*?<\/comment>|<[^>]*>/g, " ");
  const find = (pattern) => new RegExp(pattern).exec(registry);
  const declareOne = (name) => {
    if (known.has(name) || !/^(Vk|Sc)/.test(name)) return "";
    known.add(name);
    const alias = find(`<type [^>]*name="${name}"[^>]*alias="(\\w+)"`)?.[1];
    if (alias) return `${declareOne(alias)}typedef ${alias} ${name};\n`;
    const typedef = find(`<type [^>]*category="(?:bitmask|handle)"[^>]*>.*<name>${name}</name>.*`);
    if (typedef) return `${plain(typedef[0])}\n`;
    if (find(`<enums name="${name}"`)) return `typedef enum { ${name}_MAX = 0x7fffffff } ${name};\n`;
    const [, keyword, body] = find(
      `<type category="(struct|union)" name="${name}"[^>]*>([^]*?)\n\\s*</type>`,
    );
    const members = body.match(/<member[^]*?<\/member>/g).filter((member) => !member.includes('api="vulkansc"'));
    const used = members.map((member) => declareOne(/<type>(\w+)/.exec(member)[1]));
    return `${used.join("")}typedef ${keyword} ${name} { ${members.map(plain).join(";")}; } ${name};\n`;
  };
  return names.map(declareOne).join("");
}

const structsWhere = (isWanted) => {
  const known = wordsInHeaders();
  return Object.keys(generated).filter((name) => isWanted(name, known.has(name)));
};

test("structs in the stock headers and in swapchain_core.h are laid out as clang does", needsClang(), () => {
  const names = structsWhere((_, isInHeaders) => isInHeaders);
  assert.ok(names.includes("VkSwapchainCreateInfoKHR") && names.includes("ScWindowState"));
  assertLayouts(names);
});

test("the structs that only the bindings use are laid out as clang does", needsClang(), () => {
  const names = structsWhere((name, isInHeaders) => !isInHeaders && name.startsWith("Sc"));
  assert.ok(names.includes("ScWindowInfo"));
  assertLayouts(names, declare(OWN_REGISTRY, names));
});

test(
  "Vulkan structs newer than the stock headers are laid out as clang does",
  { ...needsClang(), ...needsShared("reference/vk.xml") },
  () => {
    const names = structsWhere((name, isInHeaders) => !isInHeaders && !name.startsWith("Sc"));
    assertLayouts(names, declare(readFileSync(sharedPath("reference/vk.xml"), "utf8"), names));
  },
);

test("the enums of swapchain_core.h are whole, and have the core's values", needsClang(), () => {
  const types = [...OWN_HEADER.matchAll(/typedef enum (\w+)/g)].map((match) => match[1]);
  const values = types.flatMap((type) => {
    const group = new RegExp(`<enums name="${type}"[^]*?</enums>`).exec(OWN_REGISTRY)[0];
    return [...group.matchAll(/name="(\w+)" value="(\d+)"/g)].map(([, name, value]) => [name, Number(value)]);
  });
  assert.ok(values.length > types.length);
  assert.deepEqual(evaluate("", values.map(([name]) => name)), Object.fromEntries(values));
});
