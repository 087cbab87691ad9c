// A case is a function made of steps. A step prints what the specification asks for and what happened, as
// "source <tab> expected <tab> observed". The first step that goes otherwise ends the case, since what follows
// would be undefined. The program runs the case that its argument names, or lists them all.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <vulkan/vulkan_core.h>

// What exists when a case starts. Each level up to IMAGE includes those before it. renderer.h describes the last two.
typedef enum { NOTHING, INSTANCE, DEVICE, RECORDING, SWAPCHAIN, IMAGE, RENDERER, FRAME } Fixture;

#define CASE(name, fixture) \
  static void case_##name(void); \
  __attribute__((constructor)) static void add_##name(void) { add_case(__FILE_NAME__, #name, fixture, case_##name); } \
  static void case_##name(void)

// `rules` are VUIDs without the prefix, sorted and separated by spaces.
#define REFUSED(rules, ...) step_result(#__VA_ARGS__, VK_ERROR_VALIDATION_FAILED_EXT, rules, __VA_ARGS__)
#define RETURNS(result, ...) step_result(#__VA_ARGS__, result, "", __VA_ARGS__)
#define SUCCEEDS(...) step_result(#__VA_ARGS__, VK_SUCCESS, "", __VA_ARGS__)
// The same for commands without a result.
#define REPORTS(rules, ...) (expect_silence(), __VA_ARGS__, step_reports(#__VA_ARGS__, rules))
// A call on an object that is still in use. The layer skips it and the core carries it out, so only reports count.
#define RACES(rules, ...) REPORTS(rules, __VA_ARGS__)
#define ACCEPTED(...) REPORTS("", __VA_ARGS__)
#define HOLDS(...) step_holds(#__VA_ARGS__, __VA_ARGS__)
// `hex` has a space after every four bytes.
#define BYTES(hex, ...) step_bytes(#__VA_ARGS__, hex, __VA_ARGS__)
// Preparation: a step that is printed only if it fails, so that its count may depend on the implementation.
#define MUST(...) require_success(#__VA_ARGS__, __VA_ARGS__)

// Stands for any identifier that is neither a VUID nor a hazard: the specification states some rules in prose alone.
#define UNNUMBERED "unnumbered"

#define LENGTH(array) (sizeof(array) / sizeof *(array))

void add_case(const char *file, const char *name, Fixture fixture, void (*run)(void));
void step_result(const char *source, VkResult expected, const char *rules, VkResult observed);
void step_reports(const char *source, const char *rules);
void step_holds(const char *source, bool holds);
void step_bytes(const char *source, const char *hex, const void *bytes);
void require_success(const char *source, VkResult observed);
void expect_silence(void);

// Ends the case without destroying its objects.
_Noreturn void end_case(void);

// Prints the rules reported since the last step, for a case that has no expectation of its own.
void print_reports(const char *source);

// Whether the Khronos layer carries out a call that it has reported, as it does for most programs.
extern bool carries_on;
// Whether preparation leaves reports to the step that it is part of.
extern bool steps_span_calls;

// Collects errors for the next step.
extern const VkDebugUtilsMessengerCreateInfoEXT messenger_info;
