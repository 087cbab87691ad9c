// Creating, inspecting and destroying swapchains.
import { isDryRun, isReadable, isValid, REFUSED, setDryRun, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { none } from "../../base/pointers";
import { scopeDevice } from "../../device/device";
import { resolveSurface } from "../../display/surface";
import { WHOLE_DEVICE } from "../../generated/build";
import { VK_ERROR_INCOMPATIBLE_DISPLAY_KHR, VK_SUCCESS } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { ScSwapchainInfo, VkSwapchainCreateInfoKHR } from "../../generated/structs";
import { noteCreation, noteDestruction } from "../../rules/wsi/advice";
import { checkSameAllocator } from "../../rules/allocator";
import {
  checkScGetSwapchainInfo,
  checkVkCreateSharedSwapchainsKHR,
  checkVkCreateSwapchainKHR,
  checkVkDestroySwapchainKHR,
  checkVkGetSwapchainImagesKHR,
  checkVkGetSwapchainStatusKHR,
} from "../../rules/generated/implicit";
import { checkSwapchainIsUnused } from "../../rules/sync/pending";
import { beginPictures } from "../../rules/wsi/picture";
import { checkCreateSharedSwapchains, checkSwapchainRules } from "../../rules/wsi/swapchain";
import { runWokenDevices } from "../../scheduler/deliver";
import { createInfoAt } from "../../swapchain/create_info";
import { createSwapchain, destroySwapchain, retireSwapchain } from "../../swapchain/lifetime";
import { Swapchain } from "../../swapchain/state";
import { swapchainStatus } from "../../swapchain/status";
import { completeness, fitCount } from "../enumerate";
import { forceFailure, forceShortList, forceSuboptimal, forceSwapchainFailure } from "./forced_results";
import { returnHandle } from "../results";

/** This happens even if creation then fails. */
function retireOld(info: VkSwapchainCreateInfoKHR): void {
  if (info.oldSwapchain) retireSwapchain(resolve<Swapchain>(info.oldSwapchain));
}

function create(info: VkSwapchainCreateInfoKHR, partner: Swapchain, pAllocator: usize): i32 {
  const forced = forceFailure(resolveSurface(info.surface).window);
  return forced ? forced : createSwapchain(scopeDevice(), info, partner, pAllocator);
}

export function vkCreateSwapchainKHR(device: u32, pCreateInfo: usize, pAllocator: usize, pSwapchain: usize): i32 {
  checkVkCreateSwapchainKHR(device, pCreateInfo, pAllocator, pSwapchain);
  const info = changetype<VkSwapchainCreateInfoKHR>(pCreateInfo);
  if (isReadable()) checkSwapchainRules(scopeDevice(), info);
  if (!isValid()) return REFUSED;
  if (isDryRun) return VK_SUCCESS;
  const window = resolveSurface(info.surface).window;
  noteCreation(scopeDevice(), info);
  retireOld(info);
  const result = create(info, none<Swapchain>(), pAllocator);
  if (result != VK_SUCCESS) return result;
  if (WHOLE_DEVICE) beginPictures(changetype<Swapchain>(window.swapchain));
  return returnHandle(window.swapchain, pSwapchain);
}

/** Reports what vkCreateSwapchainKHR would, and creates nothing. */
export function scCheckSwapchain(device: u32, pCreateInfo: usize): i32 {
  setDryRun(true);
  // Nothing is written, so any good pointer will do for the result.
  const result = vkCreateSwapchainKHR(device, pCreateInfo, 0, pCreateInfo);
  setDryRun(false);
  return result;
}

export function vkCreateSharedSwapchainsKHR(
  device: u32,
  swapchainCount: u32,
  pCreateInfos: usize,
  pAllocator: usize,
  pSwapchains: usize,
): i32 {
  checkVkCreateSharedSwapchainsKHR(device, swapchainCount, pCreateInfos, pAllocator, pSwapchains);
  checkCreateSharedSwapchains(swapchainCount, pCreateInfos);
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < swapchainCount; i++) retireOld(createInfoAt(pCreateInfos, i));

  // Each new swapchain points at the one before, which serves both to undo them and to return them.
  let newest = none<Swapchain>();
  let result = VK_SUCCESS;
  for (let i: u32 = 0; i < swapchainCount && result == VK_SUCCESS; i++) {
    const info = createInfoAt(pCreateInfos, i);
    const surface = resolveSurface(info.surface);
    result = surface.mode ? create(info, newest, pAllocator) : VK_ERROR_INCOMPATIBLE_DISPLAY_KHR;
    if (result != VK_SUCCESS) break;
    const created = changetype<Swapchain>(surface.window.swapchain);
    created.nextInCall = newest;
    newest = created;
  }
  while (newest) {
    const swapchain = newest;
    newest = swapchain.nextInCall;
    if (result == VK_SUCCESS) returnHandle(swapchain, pSwapchains + (--swapchainCount << 3));
    else destroySwapchain(swapchain);
  }
  return result;
}

export function vkDestroySwapchainKHR(device: u32, swapchain: u64, pAllocator: usize): void {
  checkVkDestroySwapchainKHR(device, swapchain, pAllocator);
  if (!isReadable() || !swapchain) return;
  const doomed = resolve<Swapchain>(swapchain);
  checkSwapchainIsUnused(doomed, Rule.vkDestroySwapchainKHR_swapchain_01282);
  checkSameAllocator(
    doomed,
    pAllocator,
    Rule.vkDestroySwapchainKHR_swapchain_01283,
    Rule.vkDestroySwapchainKHR_swapchain_01284,
  );
  if (!isValid()) return;
  noteDestruction(doomed);
  destroySwapchain(doomed);
  runWokenDevices();
}

export function vkGetSwapchainImagesKHR(
  device: u32,
  swapchain: u64,
  pSwapchainImageCount: usize,
  pSwapchainImages: usize,
): i32 {
  if (!checkVkGetSwapchainImagesKHR(device, swapchain, pSwapchainImageCount, pSwapchainImages)) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  const forced = forceSwapchainFailure(owner);
  if (forced) return forced;
  const count = fitCount(
    pSwapchainImageCount,
    pSwapchainImages,
    forceShortList(owner.window, pSwapchainImages, owner.imageCount),
  );
  for (let i: u32 = 0; i < count; i++) returnHandle(owner.slotAt(i).image, pSwapchainImages + (i << 3));
  return completeness(pSwapchainImages, count, owner.imageCount);
}

export function vkGetSwapchainStatusKHR(device: u32, swapchain: u64): i32 {
  if (!checkVkGetSwapchainStatusKHR(device, swapchain)) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  const forced = forceSwapchainFailure(owner);
  if (forced) return forced;
  // Android finds a swapchain suboptimal only as it presents, so neither its acquire nor its status says so.
  const status = swapchainStatus(owner, true);
  return forceSuboptimal(owner, status < 0 ? status : min(status, max(swapchainStatus(owner, false), VK_SUCCESS)));
}

export function scGetSwapchainInfo(swapchain: u64, pInfo: usize): i32 {
  if (!checkScGetSwapchainInfo(swapchain, pInfo)) return REFUSED;
  const source = target<Swapchain>();
  const out = changetype<ScSwapchainInfo>(pInfo);
  out.presentMode = source.mode;
  out.maxPresentCount = source.pool.capacity;
  out.isRetired = u32(source.isRetired);
  out.isFullScreenExclusive = u32(source.window.exclusive == source);
  out.isLocalDimmingEnabled = u32(source.isLocalDimmingEnabled);
  return VK_SUCCESS;
}
