// The machine that a platform stands for.
import { isValid, REFUSED } from "../../base/call";
import { MAX_PHYSICAL_DEVICES } from "../../device/instance";
import { canGpuPresent, setMachine } from "../../device/machine";
import { VK_SUCCESS } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { ScMachineInfo } from "../../generated/structs";
import { checkScCanPresent, checkScSetMachine } from "../../rules/generated/implicit";
import { checkRange } from "../../rules/parameters";

/** Call it before the first instance is created. */
export function scSetMachine(pInfo: usize): i32 {
  if (!checkScSetMachine(pInfo)) return REFUSED;
  const info = changetype<ScMachineInfo>(pInfo);
  checkRange(info.physicalDeviceCount, 1, MAX_PHYSICAL_DEVICES, Rule.physical_device_count);
  if (!isValid()) return REFUSED;
  setMachine(info);
  return VK_SUCCESS;
}

/** Whether a GPU can present at all, for a window library that is asked before there is a surface. */
export function scCanPresent(physicalDevice: u32): u32 {
  return u32(checkScCanPresent(physicalDevice) && canGpuPresent());
}
