// Buffers and their memory.
#include "../harness/fixture.h"

#define BAD_BUFFER(name, rules, ...) \
  CASE(name, DEVICE) { \
    VkBufferCreateInfo info = buffer_info(64); \
    __VA_ARGS__; \
    REFUSED("VkBufferCreateInfo-" rules, vkCreateBuffer(device, &info, NULL, &(VkBuffer){0})); \
  }
#define SHARE(count, families) \
  info.sharingMode = VK_SHARING_MODE_CONCURRENT, info.queueFamilyIndexCount = count, info.pQueueFamilyIndices = families

BAD_BUFFER(empty_buffer, "size-00912", info.size = 0)
BAD_BUFFER(buffer_without_usage, "None-09500", info.usage = 0)
BAD_BUFFER(buffer_with_unknown_usage, "None-09499", info.usage = 1u << 31)
BAD_BUFFER(sparse_buffer, "flags-00915", info.flags = VK_BUFFER_CREATE_SPARSE_BINDING_BIT)
BAD_BUFFER(protected_buffer, "flags-01887", info.flags = VK_BUFFER_CREATE_PROTECTED_BIT)
BAD_BUFFER(buffer_shared_without_families, "sharingMode-00913", SHARE(2, NULL))
BAD_BUFFER(buffer_shared_with_one_family, "sharingMode-00914", SHARE(1, (uint32_t[1]){0}))
BAD_BUFFER(buffer_shared_with_a_family_twice, "sharingMode-01419", SHARE(2, (uint32_t[2]){0}))

static VkMemoryRequirements needs;

static VkBuffer new_measured_buffer(VkDeviceSize size) {
  const VkBuffer buffer = new_unbound_buffer(buffer_info(size));
  vkGetBufferMemoryRequirements(device, buffer, &needs);
  return buffer;
}

static uint8_t *mapped;

static VkResult map(VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size) {
  return vkMapMemory(device, memory, offset, size, 0, (void **)&mapped);
}

static VkResult flush(VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size) {
  const VkMappedMemoryRange range = {VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, memory, offset, size};
  return vkFlushMappedMemoryRanges(device, 1, &range);
}

CASE(buffer_requirements, DEVICE) {
  new_measured_buffer(1001);
  HOLDS(needs.size >= 1001 && needs.alignment && !(needs.alignment & (needs.alignment - 1)));
  HOLDS(needs.memoryTypeBits & 1 << memory_info(1).memoryTypeIndex);
}

CASE(allocation_rules, DEVICE) {
  VkPhysicalDeviceMemoryProperties properties;
  vkGetPhysicalDeviceMemoryProperties(physical_device, &properties);
  VkDeviceMemory memory;
  VkMemoryAllocateInfo info = memory_info(0);
  REFUSED("VkMemoryAllocateInfo-allocationSize-07897", vkAllocateMemory(device, &info, NULL, &memory));
  info = memory_info(64);
  info.memoryTypeIndex = properties.memoryTypeCount;
  REFUSED("vkAllocateMemory-pAllocateInfo-01714", vkAllocateMemory(device, &info, NULL, &memory));
}

CASE(allocation_larger_than_the_heap, DEVICE) {
  const VkMemoryAllocateInfo info = memory_info(1ull << 60);
  REFUSED("vkAllocateMemory-pAllocateInfo-01713", vkAllocateMemory(device, &info, NULL, &(VkDeviceMemory){0}));
}

CASE(bind_twice, DEVICE) {
  const VkBuffer buffer = new_measured_buffer(256);
  const VkDeviceMemory memory = new_memory(needs.alignment + needs.size);
  SUCCEEDS(vkBindBufferMemory(device, buffer, memory, needs.alignment));
  REFUSED("vkBindBufferMemory-buffer-07459", vkBindBufferMemory(device, buffer, memory, 0));
}

CASE(bind_misaligned, DEVICE) {
  const VkBuffer buffer = new_measured_buffer(256);
  REFUSED("vkBindBufferMemory-None-10739", vkBindBufferMemory(device, buffer, new_memory(2 * needs.size), 1));
}

CASE(bind_to_too_little, DEVICE) {
  const VkBuffer buffer = new_measured_buffer(256);
  REFUSED("vkBindBufferMemory-None-10741", vkBindBufferMemory(device, buffer, new_memory(needs.size - 1), 0));
}

CASE(bind_past_the_end, DEVICE) {
  const VkBuffer buffer = new_measured_buffer(256);
  REFUSED("vkBindBufferMemory-None-10741 vkBindBufferMemory-memoryOffset-01031",
          vkBindBufferMemory(device, buffer, new_memory(4096), 4096));
}

CASE(memory_keeps_its_bytes, DEVICE) {
  VkPhysicalDeviceProperties properties;
  vkGetPhysicalDeviceProperties(physical_device, &properties);
  const Buffer buffer = new_buffer(buffer_info(256));
  HOLDS((uintptr_t)buffer.bytes % properties.limits.minMemoryMapAlignment == 0);
  ACCEPTED(vkUnmapMemory(device, buffer.memory));
  SUCCEEDS(map(buffer.memory, 0xf9, 4));
  BYTES("f9fafbfc", mapped);
}

CASE(mapping_rules, DEVICE) {
  const VkDeviceMemory memory = new_memory(256);
  REPORTS("vkUnmapMemory-memory-00689", vkUnmapMemory(device, memory));
  REFUSED("vkMapMemory-offset-00679", map(memory, 256, VK_WHOLE_SIZE));
  REFUSED("vkMapMemory-size-00680", map(memory, 0, 0));
  REFUSED("vkMapMemory-size-00681", map(memory, 1, 256));
  SUCCEEDS(map(memory, 1, 255));
  REFUSED("vkMapMemory-memory-00678", map(memory, 0, 1));
}

CASE(flush_unmapped, DEVICE) { REFUSED("VkMappedMemoryRange-memory-00684", flush(new_memory(256), 0, VK_WHOLE_SIZE)); }

// No nonCoherentAtomSize is above 256.
CASE(flush_rules, DEVICE) {
  const VkDeviceMemory memory = new_memory(1024);
  MUST(map(memory, 256, 512));
  SUCCEEDS(flush(memory, 256, 512));
  SUCCEEDS(flush(memory, 512, VK_WHOLE_SIZE));
  REFUSED("VkMappedMemoryRange-size-00685", flush(memory, 512, 512));
  REFUSED("VkMappedMemoryRange-size-00686", flush(memory, 0, VK_WHOLE_SIZE));
}

CASE(free_memory_before_its_buffer, DEVICE) {
  const Buffer buffer = new_buffer(buffer_info(64));
  ACCEPTED(vkFreeMemory(device, buffer.memory, NULL));
  DISOWN(buffer.memory);
}
