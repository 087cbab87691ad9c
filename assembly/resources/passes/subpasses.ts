// Records a render pass instance as the barriers and accesses that it implies.
import { target } from "../../base/call";
import { find, resolve } from "../../base/handles";
import { MAX_ARRAY_LAYERS } from "../../base/limits";
import { none } from "../../base/pointers";
import { MAX_COLOR_ATTACHMENTS } from "../../device/capabilities";
import {
  VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
  VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
  VK_ACCESS_MEMORY_READ_BIT,
  VK_ACCESS_MEMORY_WRITE_BIT,
  VK_ATTACHMENT_STORE_OP_DONT_CARE,
  VK_ATTACHMENT_STORE_OP_NONE,
  VK_ATTACHMENT_UNUSED,
  VK_IMAGE_ASPECT_STENCIL_BIT,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
  VK_SUBPASS_EXTERNAL,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkClearValue, VkRenderPassBeginInfo } from "../../generated/structs";
import { beginBarriers, endBarriers } from "../barriers";
import { addRecord, addRecordOn, CommandBuffer, reserveRecords } from "../command_buffer";
import { Access, Dependency } from "../hazards/scopes";
import { ANY_LAYOUT } from "../layouts";
import { Action, Recorded } from "../records";
import { useObject } from "../uses";
import { attachedView } from "./framebuffer";
import {
  addAttachment,
  addLoad,
  addResolve,
  addStore,
  attachmentAt,
  beginBrokenInstance,
  beginInstance,
} from "./instance";
import { RenderPass } from "./render_pass";

/** What one of the three steps of an instance can add. */
function mostRecords(pass: RenderPass): u32 {
  return pass.dependencyCount + 5 * pass.attachmentCount + 2 * MAX_COLOR_ATTACHMENTS;
}

/** Adds the dependencies that lead into a subpass or out of the instance, which order accesses to all images. */
function addDependenciesInto(pass: RenderPass, subpass: u32): void {
  for (let i: u32 = 0; i < pass.dependencyCount; i++) {
    const dependency = pass.dependencyAt(i);
    if (dependency.to == subpass && dependency.from != subpass) addRecord(Action.Barrier).dependency.copy(dependency);
  }
}

function uses(pass: RenderPass, subpass: u32, attachment: u32): bool {
  return subpass != VK_SUBPASS_EXTERNAL && pass.subpassAt(subpass).layoutOf(attachment) != VK_IMAGE_LAYOUT_UNDEFINED;
}

/**
 * A transition follows the dependencies out of the subpass before it, and comes before those into the one after it.
 * Returns whether one of them joins the two.
 */
function gatherScopes(scopes: Dependency, pass: RenderPass, attachment: u32, from: u32, to: u32): bool {
  let isJoined = false;
  for (let i: u32 = 0; i < pass.dependencyCount; i++) {
    const dependency = pass.dependencyAt(i);
    if (dependency.from == dependency.to) continue;
    const isInto = dependency.to == to && (to != VK_SUBPASS_EXTERNAL || uses(pass, dependency.from, attachment));
    const isOutOf = dependency.from == from && (from != VK_SUBPASS_EXTERNAL || uses(pass, dependency.to, attachment));
    if (isInto) scopes.mergeTarget(dependency);
    if (isOutOf) scopes.mergeSource(dependency);
    if (isInto && isOutOf) isJoined = true;
  }
  return isJoined;
}

/** The specification's implicit dependencies, which stand in where a render pass has no external one. */
function addImplicitScopes(scopes: Dependency, isFromOutside: bool): void {
  const colorAccess = VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;
  if (isFromOutside) scopes.addTarget(VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, colorAccess);
  else scopes.addSource(VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT);
}

/** Takes an attachment from one subpass that uses it to the next, either of which may be outside the instance. */
function addTransition(pass: RenderPass, index: u32, from: u32, to: u32): void {
  const described = pass.attachmentAt(index);
  const isFirst = from == VK_SUBPASS_EXTERNAL;
  const isLast = to == VK_SUBPASS_EXTERNAL;
  const oldLayout = isFirst ? described.initialLayout : pass.subpassAt(from).layoutOf(index);
  const record = addRecordOn(Action.Barrier, attachmentAt(index));
  record.aspects &= ~<u8> VK_IMAGE_ASPECT_STENCIL_BIT;
  record.newLayout = isLast ? described.finalLayout : pass.subpassAt(to).layoutOf(index);
  if (oldLayout == record.newLayout) return;
  record.access = Access.Transition;
  if (gatherScopes(record.dependency, pass, index, from, to)) return;
  if (isFirst != isLast) addImplicitScopes(record.dependency, isFirst);
  else if (!isFirst) {
    // The two subpasses are joined through others, if at all. That is not followed.
    record.isUnchecked = true;
    record.dependency.addTarget(
      VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
      VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
    );
  }
}

function previousUser(pass: RenderPass, subpass: u32, attachment: u32): u32 {
  do subpass--; while (subpass != VK_SUBPASS_EXTERNAL && !uses(pass, subpass, attachment));
  return subpass;
}

function followsAnotherSubpass(pass: RenderPass, subpass: u32): bool {
  for (let i: u32 = 0; i < pass.dependencyCount; i++) {
    if (pass.dependencyAt(i).to == subpass && pass.dependencyAt(i).from < subpass) return true;
  }
  return false;
}

function startSubpass(pass: RenderPass, subpass: u32): void {
  beginBarriers(0);
  addDependenciesInto(pass, subpass);
  for (let i: u32 = 0; i < pass.attachmentCount; i++) {
    if (attachmentAt(i).imageHandle && uses(pass, subpass, i)) {
      addTransition(pass, i, previousUser(pass, subpass, i), subpass);
    }
  }
  endBarriers();
  for (let i: u32 = 0; i < pass.attachmentCount; i++) {
    if (pass.attachmentAt(i).firstSubpass == subpass) addLoad(attachmentAt(i), pass.attachmentAt(i).loadOp);
  }
}

function finishSubpass(pass: RenderPass, index: u32): void {
  const subpass = pass.subpassAt(index);
  for (let i: u32 = 0; i < subpass.colorCount; i++) {
    if (subpass.colorAt(i) == VK_ATTACHMENT_UNUSED || subpass.resolveAt(i) == VK_ATTACHMENT_UNUSED) continue;
    addResolve(attachmentAt(subpass.colorAt(i)), attachmentAt(subpass.resolveAt(i)));
  }
  for (let i: u32 = 0; i < pass.attachmentCount; i++) {
    const described = pass.attachmentAt(i);
    if (described.lastSubpass != index || described.storeOp == VK_ATTACHMENT_STORE_OP_NONE) continue;
    const stored = addStore(attachmentAt(i), described.storeOp == VK_ATTACHMENT_STORE_OP_DONT_CARE);
    if (!stored || described.firstSubpass == index) continue;
    stored.isUnchecked = true;
    stored.racesSubpass = !followsAnotherSubpass(pass, index);
  }
}

/** A stencil aspect may have layouts of its own. They are followed into and out of an instance, and not within it. */
function addStencilLayout(attachment: Recorded, layout: i32, newLayout: i32): void {
  if (!(attachment.aspects & VK_IMAGE_ASPECT_STENCIL_BIT)) return;
  const record = addRecordOn(Action.Use, attachment);
  record.aspects = <u8> VK_IMAGE_ASPECT_STENCIL_BIT;
  record.expectLayout(layout, attachment.layoutRule);
  record.newLayout = newLayout;
}

/** Records a valid begin. `layoutRule` is the command's rule on initial layouts. */
export function recordPassBegin(info: VkRenderPassBeginInfo, layoutRule: Rule): void {
  const recorder = target<CommandBuffer>();
  const pass = resolve<RenderPass>(info.renderPass);
  if (!reserveRecords(mostRecords(pass))) {
    beginBrokenInstance();
    return;
  }
  beginInstance(info.pNext, info.renderArea, pass.attachmentCount);
  recorder.viewCount = popcnt(pass.viewMask);
  recorder.renderPass = info.renderPass;
  recorder.framebuffer = info.framebuffer;
  useObject(info.renderPass);
  useObject(info.framebuffer);
  for (let i: u32 = 0; i < pass.attachmentCount; i++) {
    const attachment = addAttachment(attachedView(info, i), MAX_ARRAY_LAYERS, pass.viewMask);
    attachment.layoutRule = layoutRule;
    if (pass.attachmentAt(i).needsClearValue && i < info.clearValueCount) {
      attachment.color = v128.load(info.pClearValues + i * VkClearValue.SIZE);
    }
  }
  for (let i: u32 = 0; i < pass.attachmentCount; i++) {
    const check = addRecordOn(Action.Use, attachmentAt(i));
    check.aspects &= ~<u8> VK_IMAGE_ASPECT_STENCIL_BIT;
    check.expectLayout(pass.attachmentAt(i).initialLayout, layoutRule);
    addStencilLayout(attachmentAt(i), pass.attachmentAt(i).stencilInitialLayout, ANY_LAYOUT);
  }
  startSubpass(pass, 0);
}

/** The render pass of the instance, with room for its next records; or null if there is nothing to record. */
function passToRecord(): RenderPass {
  const recorder = target<CommandBuffer>();
  const pass = !recorder.isInPass || recorder.isPassBroken
    ? none<RenderPass>()
    : find<RenderPass>(recorder.renderPass, Kind.VkRenderPass);
  return pass && reserveRecords(mostRecords(pass)) ? pass : none<RenderPass>();
}

export function recordNextSubpass(): void {
  const pass = passToRecord();
  if (!pass) return;
  finishSubpass(pass, target<CommandBuffer>().subpass++);
  startSubpass(pass, target<CommandBuffer>().subpass);
}

export function recordPassEnd(): void {
  const recorder = target<CommandBuffer>();
  // After a mistake that was carried out, subpasses may be left.
  for (let pass = passToRecord(); pass && recorder.subpass + 1 < pass.subpassCount; pass = passToRecord()) {
    recordNextSubpass();
  }
  const pass = passToRecord();
  recorder.isInPass = false;
  if (!pass) return;
  finishSubpass(pass, recorder.subpass);
  beginBarriers(0);
  addDependenciesInto(pass, VK_SUBPASS_EXTERNAL);
  for (let i: u32 = 0; i < pass.attachmentCount; i++) {
    if (!attachmentAt(i).imageHandle) continue;
    addStencilLayout(attachmentAt(i), VK_IMAGE_LAYOUT_UNDEFINED, pass.attachmentAt(i).stencilFinalLayout);
    addTransition(pass, i, pass.attachmentAt(i).lastSubpass, VK_SUBPASS_EXTERNAL);
  }
  endBarriers();
}
