// Pipeline caches. No shader is compiled, so a cache holds nothing but its header.
import { REFUSED } from "../../base/call";
import { scopeDevice } from "../../device/device";
import { writeCacheUuid } from "../../device/properties";
import { VK_INCOMPLETE, VK_PIPELINE_CACHE_HEADER_VERSION_ONE, VK_SUCCESS } from "../../generated/constants";
import { VkPipelineCacheHeaderVersionOne } from "../../generated/structs";
import { checkVkGetPipelineCacheData } from "../../rules/generated/implicit";

export function vkGetPipelineCacheData(device: u32, pipelineCache: u64, pDataSize: usize, pData: usize): i32 {
  if (!checkVkGetPipelineCacheData(device, pipelineCache, pDataSize, pData)) return REFUSED;
  const size = VkPipelineCacheHeaderVersionOne.SIZE;
  const fits = !pData || load<u32>(pDataSize) >= size;
  store<u32>(pDataSize, fits ? size : 0);
  if (!fits) return VK_INCOMPLETE;
  if (!pData) return VK_SUCCESS;
  const header = changetype<VkPipelineCacheHeaderVersionOne>(pData);
  header.headerSize = size;
  header.headerVersion = VK_PIPELINE_CACHE_HEADER_VERSION_ONE;
  header.vendorID = 0;
  header.deviceID = scopeDevice().physicalIndex;
  writeCacheUuid(header.pipelineCacheUUID);
  return VK_SUCCESS;
}
