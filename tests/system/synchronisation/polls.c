// Polls an event, timestamps and an occlusion query around one submission, and prints what they give.
#include <stdio.h>
#include <vulkan/vulkan_core.h>

#define INFO(Type, NAME, ...) (&(Type){VK_STRUCTURE_TYPE_##NAME, __VA_ARGS__})

static VkDevice device;

static VkQueryPool new_pool(VkQueryType type) {
  VkQueryPool pool;
  vkCreateQueryPool(device, INFO(VkQueryPoolCreateInfo, QUERY_POOL_CREATE_INFO, NULL, 0, type, 2), NULL, &pool);
  return pool;
}

int main(int count, char **arguments) {
  VkInstance instance;
  VkPhysicalDevice physical;
  VkQueue queue;
  VkCommandPool pool;
  VkCommandBuffer commands;
  VkEvent event;
  vkCreateInstance(INFO(VkInstanceCreateInfo, INSTANCE_CREATE_INFO), NULL, &instance);
  vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical);
  const VkDeviceQueueCreateInfo *one = INFO(VkDeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO, NULL, 0, 0, 1, &(float){1});
  vkCreateDevice(physical, INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO, NULL, 0, 1, one), NULL, &device);
  vkGetDeviceQueue(device, 0, 0, &queue);
  vkCreateCommandPool(device, INFO(VkCommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO), NULL, &pool);
  vkAllocateCommandBuffers(device, INFO(VkCommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool, 0, 1), &commands);
  vkCreateEvent(device, INFO(VkEventCreateInfo, EVENT_CREATE_INFO), NULL, &event);
  const VkQueryPool times = new_pool(VK_QUERY_TYPE_TIMESTAMP), samples = new_pool(VK_QUERY_TYPE_OCCLUSION);

  vkBeginCommandBuffer(commands, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO));
  vkCmdResetQueryPool(commands, times, 0, 2);
  vkCmdResetQueryPool(commands, samples, 0, 2);
  vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, times, 0);
  vkCmdBeginQuery(commands, samples, 0, 0);
  vkCmdEndQuery(commands, samples, 0);
  vkCmdSetEvent(commands, event, VK_PIPELINE_STAGE_TRANSFER_BIT);
  vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, times, 1);
  vkEndCommandBuffer(commands);
  vkQueueSubmit(queue, 1, INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands), VK_NULL_HANDLE);

  uint64_t stamps[2];
  const VkQueryResultFlags wide = VK_QUERY_RESULT_64_BIT;
  printf("early %d\n", vkGetEventStatus(device, event) == VK_EVENT_RESET);
  if (*arguments[1] == 'e') while (vkGetEventStatus(device, event) != VK_EVENT_SET) continue;
  if (*arguments[1] == 'q') while (vkGetQueryPoolResults(device, times, 0, 2, 16, stamps, 8, wide)) continue;
  vkGetQueryPoolResults(device, times, 0, 2, 16, stamps, 8, wide | VK_QUERY_RESULT_WAIT_BIT);
  printf("ticks %llu\n", (unsigned long long)(stamps[1] - stamps[0]));

  uint32_t results[4] = {9, 9, 9, 9};
  const VkResult result = vkGetQueryPoolResults(device, samples, 0, 2, 16, results, 8, VK_QUERY_RESULT_WITH_AVAILABILITY_BIT);
  printf("occlusion %d: %u %u, %u %u\n", result, results[0], results[1], results[2], results[3]);
  vkResetEvent(device, event);
  printf("reset %d\n", vkGetEventStatus(device, event) == VK_EVENT_RESET);
}
