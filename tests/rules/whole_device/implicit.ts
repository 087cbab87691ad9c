// Breaks each command of the whole device in every way that the registry's description of it forbids.
import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMAND_NAMES } from "../../../bindings/core/generated/commands.ts";
import { WHOLE_RULES } from "../../../bindings/core/generated/whole_device/explicit_rules.ts";
import { EXPLICIT_RULES } from "../../../bindings/core/rules/explicit.ts";
import { Program } from "../../support/vulkan.ts";
import { argumentsFor } from "../../support/vulkan_full_calls.ts";
import { COMMANDS } from "../../support/vulkan_types.ts";
import { breakImplicitRules } from "../breaches.ts";
import { watched } from "../watch.ts";

/** Those of the core's commands whose chains have more structs with rules here. */
const WIDENED =
  /^vk(Create(Instance|Device|Buffer|Image|ImageView|Semaphore|Fence)|AllocateMemory|BindImageMemory2|QueueSubmit|BeginCommandBuffer|CreateSwapchainKHR|GetPhysicalDeviceSurface(Formats|Capabilities)2KHR|GetPhysicalDevice(Image)?FormatProperties2|GetPhysicalDevice(Memory|QueueFamily)Properties2)$/;
/** These have a quick check here, which must pass no call that the full one would report. */
const QUICK = /^vk(WaitForFences|ResetFences|GetFenceStatus|AcquireNextImageKHR|QueuePresentKHR)$/;
const WRITTEN = new Set([...EXPLICIT_RULES, ...WHOLE_RULES]);
const ADDED = Object.keys(COMMANDS).filter((name) => !COMMAND_NAMES.includes(name));

for (const command of [...ADDED, ...COMMAND_NAMES.filter((name) => WIDENED.test(name) || QUICK.test(name))]) {
  test(`${command} has its implicit rules on the whole device`, () => {
    const { missed } = breakImplicitRules(new Program(), command, argumentsFor(command, true));
    // A refused begin of a render pass still opens one, so the unbroken call gets a program of its own.
    const { reports } = new Program().attempt(command, argumentsFor(command, true));
    assert.deepEqual(missed, []);
    assert.deepEqual(reports.filter(({ rule }) => !WRITTEN.has(rule)).map(({ message }) => message), []);
  });
}

function secondaryRecorder(p) {
  const commandBuffer = p.vkAllocateCommandBuffers({ pAllocateInfo: { level: "SECONDARY" } });
  p.vkBeginCommandBuffer({ commandBuffer, pBeginInfo: { pInheritanceInfo: {} } });
  return commandBuffer;
}

function transferRecorder(p) {
  const commandPool = p.vkCreateCommandPool({ pCreateInfo: { queueFamilyIndex: 2 } });
  const commandBuffer = p.vkAllocateCommandBuffers({ pAllocateInfo: { commandPool } });
  p.vkBeginCommandBuffer({ commandBuffer });
  return commandBuffer;
}

/** The rules that each place breaks for a command, among those on where it may be recorded. */
function brokenPlaces(p, command) {
  const places = { idle: p.commandBuffer, transfer: transferRecorder(p), secondary: secondaryRecorder(p) };
  const broken = Object.entries({ ...places, outside: p.begin(), inside: p.passRecorder }).flatMap(
    ([place, commandBuffer]) => {
      const { reports } = p.attempt(command, { ...argumentsFor(command, false), commandBuffer });
      const kinds = reports.flatMap(({ vuid }) => /(recording|cmdpool|bufferlevel|renderpass)$/.exec(vuid)?.[1] ?? []);
      return kinds.map((kind) => `${place} ${kind}`);
    },
  );
  return broken.filter((one) => !/^(idle|transfer|secondary) renderpass/.test(one));
}

/** From the command properties on each command's reference page. */
const PLACES = {
  vkCmdDraw: ["idle recording", "transfer cmdpool", "outside renderpass"],
  vkCmdClearDepthStencilImage: ["idle recording", "transfer cmdpool", "inside renderpass"],
  vkCmdCopyBuffer: ["idle recording", "inside renderpass"],
  vkCmdSetViewport: ["idle recording", "transfer cmdpool"],
  vkCmdBeginRenderPass: ["idle recording", "transfer cmdpool", "secondary bufferlevel", "inside renderpass"],
};

for (const command of ADDED.filter((name) => name.startsWith("vkCmd"))) {
  test(`${command} may be recorded only where the registry says`, () => {
    const broken = brokenPlaces(watched(new Program()), command);
    assert.deepEqual(broken, PLACES[command] ?? ["idle recording", ...broken.slice(1)]);
  });
}
