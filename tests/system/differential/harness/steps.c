#include "fixture.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_CASES = 1024, MAX_RULES = 16, MAX_RULE_LENGTH = 128, MAX_TEXT_LENGTH = 4096 };

static struct {
  const char *file, *name;
  Fixture fixture;
  void (*run)(void);
} cases[MAX_CASES];
static size_t case_count;

static char rules[MAX_RULES][MAX_RULE_LENGTH];
static size_t rule_count;
bool carries_on, steps_span_calls;

void add_case(const char *file, const char *name, Fixture fixture, void (*run)(void)) {
  if (case_count == MAX_CASES) abort();
  cases[case_count++] = (__typeof__(*cases)){file, name, fixture, run};
}

static VkBool32 collect(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                        const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
  fprintf(stderr, "%s: %s\n", data->pMessageIdName, data->pMessage);
  const char *id = data->pMessageIdName;
  const char *rule = !strncmp(id, "VUID-", 5) || !strncmp(id, "SYNC-", 5) ? id + 5 : UNNUMBERED;
  bool is_new = true;
  for (size_t i = 0; i < rule_count; i++) is_new &= strcmp(rules[i], rule) != 0;
  if (is_new && rule_count < MAX_RULES) snprintf(rules[rule_count++], MAX_RULE_LENGTH, "%s", rule);
  return !carries_on; // VK_TRUE has the Khronos layer skip the call.
}

const VkDebugUtilsMessengerCreateInfoEXT messenger_info = {
  VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
  .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
  .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
  .pfnUserCallback = collect,
};

static void append(char *text, const char *word) {
  if (*text && *word) strcat(text, " ");
  strcat(text, word);
}

static void append_result(char *text, VkResult result) {
  char number[32];
  snprintf(number, sizeof number, "VkResult(%d)", result);
  append(text, result == VK_SUCCESS ? "VK_SUCCESS" : result == VK_ERROR_VALIDATION_FAILED_EXT ? "refused" : number);
}

static int compare_rules(const void *first, const void *second) { return strcmp(first, second); }

static void take_rules(char *text) {
  qsort(rules, rule_count, MAX_RULE_LENGTH, compare_rules);
  for (size_t i = 0; i < rule_count; i++) append(text, rules[i]);
  rule_count = 0;
}

void print_reports(const char *source) {
  char observed[MAX_TEXT_LENGTH] = "";
  take_rules(observed);
  printf("%s\t\t%s\n", source, observed);
}

// Compares the texts, after moving the rules reported since the last step to the end of `observed`.
static void step(const char *source, const char *expected, char *observed) {
  take_rules(observed);
  printf("%s\t%s\t%s\n", source, *expected ? expected : "accepted", *observed ? observed : "accepted");
  fflush(stdout);
  if (strcmp(expected, observed)) _Exit(0);
}

void step_result(const char *source, VkResult expected_result, const char *expected_rules, VkResult result) {
  char expected[MAX_TEXT_LENGTH] = "", observed[MAX_TEXT_LENGTH] = "";
  append_result(expected, expected_result);
  append(expected, expected_rules);
  append_result(observed, result);
  step(source, expected, observed);
}

void step_reports(const char *source, const char *expected_rules) {
  step(source, expected_rules, (char[MAX_TEXT_LENGTH]){""});
}

void step_holds(const char *source, bool holds) {
  char observed[MAX_TEXT_LENGTH] = "";
  append(observed, holds ? "true" : "false");
  step(source, "true", observed);
}

void step_bytes(const char *source, const char *hex, const void *bytes) {
  char observed[MAX_TEXT_LENGTH] = "";
  for (const uint8_t *next = bytes; strlen(observed) < strlen(hex); next += 4) {
    char word[9];
    snprintf(word, sizeof word, "%02x%02x%02x%02x", next[0], next[1], next[2], next[3]);
    append(observed, word);
  }
  step(source, hex, observed);
}

void require_success(const char *source, VkResult result) {
  if (result != VK_SUCCESS || (rule_count && !steps_span_calls)) step_result(source, VK_SUCCESS, "", result);
}

void expect_silence(void) {
  if (rule_count) step_reports("(calls since the last step)", "");
}

void end_case(void) {
  step_reports("(end)", "");
  _Exit(0);
}

int main(int argc, char **argv) {
  for (size_t i = 0; i < case_count; i++) {
    if (argc == 1) printf("%s\t%s\n", cases[i].file, cases[i].name);
    if (argc == 1 || strcmp(argv[1], cases[i].name)) continue;
    set_up(cases[i].fixture);
    cases[i].run();
    tear_down();
    end_case();
  }
  return argc != 1;
}
