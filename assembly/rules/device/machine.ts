// The rules on what a platform's machine lacks. Such a call is carried out, so that the rest of the program is tested.
import { Guest, resumeCall, suspendCall } from "../../base/call";
import { advise, reportSurvivable } from "../../base/report";
import { isDrafted, isOffered } from "../../device/extension_draft";
import { asksForAnyFeature, asksForFeature, versionOfFeatures } from "../../device/features";
import { gpuVersion, isPortabilitySubset, lacksExtension, lacksFeature } from "../../device/machine";
import { VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR } from "../../generated/constants";
import { KHR_portability_subset, LAST_EXTENSION } from "../../generated/extensions";
import { Rule } from "../../generated/rules";
import { VkBaseInStructure, VkDeviceCreateInfo, VkInstanceCreateInfo } from "../../generated/structs";

const FEATURE_LIMIT: u32 = 256;

/** A driver would return an error and no layer would speak, so a messenger that stops at any report must not hear. */
function reportLack(rule: Rule, value: u64, limit: u64 = 0): void {
  const call = suspendCall(Guest.Callback);
  reportSurvivable(rule, value, limit);
  resumeCall(call);
}

function checkDraftedExtensions(isForDevice: bool): void {
  for (let extension: u32 = 1; extension <= LAST_EXTENSION; extension++) {
    if (isDrafted(extension) && isOffered(extension, isForDevice) && lacksExtension(extension)) {
      reportLack(Rule.missing_extension, extension);
    }
  }
}

/** The extensions that the create info enables must have been drafted. */
export function checkInstanceOnMachine(info: VkInstanceCreateInfo): void {
  checkDraftedExtensions(false);
  if (isPortabilitySubset && !(info.flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR)) {
    advise(Rule.portability_enumeration, info.flags, 0);
  }
}

/** The same for a device. */
export function checkDeviceOnMachine(info: VkDeviceCreateInfo): void {
  checkDraftedExtensions(true);
  for (let link = changetype<VkBaseInStructure>(info.pNext); link; link = link.pNext) {
    const version = versionOfFeatures(link.sType);
    if (version > gpuVersion() && asksForAnyFeature(link)) reportLack(Rule.missing_version, version, gpuVersion());
  }
  for (let feature: u32 = 1; feature < FEATURE_LIMIT; feature++) {
    if (lacksFeature(feature) && asksForFeature(info, feature)) reportLack(Rule.missing_feature, feature);
  }
  if (isPortabilitySubset && !isDrafted(KHR_portability_subset)) advise(Rule.portability_subset, 0, 0);
}
