/** The string-union spelling of an enum value, given its Vulkan name less the type's prefix. */
export function shortName(vulkanName: string): string {
  return vulkanName.replace(/(_BIT)?(_(KHR|EXT|AMD|NV|QCOM|HUAWEI|ARM))?$/, "").toLowerCase().replaceAll("_", "-");
}
