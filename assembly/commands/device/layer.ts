// The validation layer. Validation is part of the core, so the whole device offers the layer's name and nothing changes.
import { REFUSED } from "../../base/call";
import { isLayerName, Label, writeLabel } from "../../base/host";
import { u32At } from "../../base/pointers";
import { API_VERSION } from "../../device/capabilities";
import { WHOLE_DEVICE } from "../../generated/build";
import { VK_SUCCESS, VK_TOOL_PURPOSE_VALIDATION_BIT } from "../../generated/constants";
import {
  EXT_debug_report,
  EXT_debug_utils,
  EXT_layer_settings,
  EXT_tooling_info,
  EXT_validation_features,
} from "../../generated/extensions";
import { VkLayerProperties, VkPhysicalDeviceToolProperties } from "../../generated/structs";
import { checkVkGetPhysicalDeviceToolProperties } from "../../rules/generated/implicit";
import { completeness, fitCount } from "../enumerate";

export function isLayerOffered(name: usize): bool {
  return WHOLE_DEVICE && isLayerName(name);
}

/** Whether each of the `count` layers named at `names` is on offer. */
export function areLayersOffered(names: usize, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (!isLayerOffered(u32At(names, i))) return false;
  return true;
}

/** The extensions that the Khronos layer brings, of those that the device has. */
export function isLayerExtension(extension: u32): bool {
  return extension == EXT_debug_report || extension == EXT_debug_utils || extension == EXT_layer_settings ||
    extension == EXT_validation_features || extension == EXT_tooling_info;
}

export function listLayers(isListed: bool, pCount: usize, pProperties: usize): i32 {
  if (!fitCount(pCount, pProperties, u32(isListed))) return completeness(pProperties, 0, u32(isListed));
  const out = changetype<VkLayerProperties>(pProperties);
  writeLabel(Label.LayerName, out.layerName);
  out.specVersion = API_VERSION;
  out.implementationVersion = 1;
  writeLabel(Label.LayerDescription, out.description);
  return VK_SUCCESS;
}

/** The one tool is the core's validation, which is always on. */
export function vkGetPhysicalDeviceToolProperties(physicalDevice: u32, pToolCount: usize, pToolProperties: usize): i32 {
  if (!checkVkGetPhysicalDeviceToolProperties(physicalDevice, pToolCount, pToolProperties)) return REFUSED;
  if (!fitCount(pToolCount, pToolProperties, 1)) return completeness(pToolProperties, 0, 1);
  const out = changetype<VkPhysicalDeviceToolProperties>(pToolProperties);
  writeLabel(Label.DeviceName, out.name);
  store<u16>(out.version, 0x31); // "1"
  out.purposes = VK_TOOL_PURPOSE_VALIDATION_BIT;
  writeLabel(Label.LayerDescription, out.description);
  store<u8>(out.layer, 0);
  return VK_SUCCESS;
}
