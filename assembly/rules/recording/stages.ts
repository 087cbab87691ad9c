// Rules on pipeline stages, and on the accesses that they can make.
import { RuleClass } from "../../base/policy";
import { reportAs, reportSurvivable } from "../../base/report";
import { familyFlags } from "../../device/capabilities";
import { scopeDevice } from "../../device/device";
import {
  VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
  VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
  VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT,
  VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
  VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT,
  VK_PIPELINE_STAGE_HOST_BIT,
  VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,
  VK_PIPELINE_STAGE_TESSELLATION_CONTROL_SHADER_BIT,
  VK_PIPELINE_STAGE_TESSELLATION_EVALUATION_SHADER_BIT,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import {
  accessesOfStages,
  expandStages,
  KNOWN_STAGES,
  READ_ACCESSES,
  stagesOfQueue,
  WRITE_ACCESSES,
} from "../../generated/stages";

const TESSELLATION: u32 = VK_PIPELINE_STAGE_TESSELLATION_CONTROL_SHADER_BIT |
  VK_PIPELINE_STAGE_TESSELLATION_EVALUATION_SHADER_BIT;
/** The stages that need a feature. */
export const FEATURE_STAGES: u32 = TESSELLATION | VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT;
export const FRAMEBUFFER_STAGES: u64 = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT |
  VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
  VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;

function familyStages(family: u32): u64 {
  return stagesOfQueue(familyFlags(family));
}

/** All commands are those of the queue, which leaves out the host. */
export function supportedAccess(stages: u64, family: u32): u64 {
  if (stages & VK_PIPELINE_STAGE_ALL_COMMANDS_BIT) stages |= familyStages(family) & ~<u64> VK_PIPELINE_STAGE_HOST_BIT;
  return accessesOfStages(expandStages(stages));
}

/** The bits of `access` that the stages cannot make. Those of extensions that are not on offer have an implicit rule. */
export function unsupportedAccess(access: u64, stages: u64, family: u32): u64 {
  return access ? access & (READ_ACCESSES | WRITE_ACCESSES) & ~supportedAccess(stages, family) : 0;
}

export function checkFamilyHasStages(
  stages: u64,
  family: u32,
  rule: Rule,
  ruleClass: RuleClass = RuleClass.Survivable,
): void {
  const missing = stages & KNOWN_STAGES & ~familyStages(family);
  if (missing) reportAs(ruleClass, rule, stages, missing, family);
}

/** The rule on tessellation is numbered after `rule`, which is on the geometry stage. */
export function checkStageFeatures(stages: u64, rule: Rule, ruleClass: RuleClass = RuleClass.Survivable): void {
  const device = scopeDevice();
  if (stages & VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT && !device.has(Feature.geometryShader)) {
    reportAs(ruleClass, rule, stages);
  }
  if (stages & TESSELLATION && !device.has(Feature.tessellationShader)) reportAs(ruleClass, rule + 1, stages);
}

/** For a mask of 32 bits. `rule` is the first of four, in the order of `stageRules` in the bindings. */
export function checkStages(stages: u32, family: u32, rule: Rule, ruleClass: RuleClass): void {
  if (!stages && !scopeDevice().has(Feature.synchronization2)) reportAs(ruleClass, rule, 0);
  checkFamilyHasStages(stages, family, rule + 1, ruleClass);
  checkStageFeatures(stages, rule + 2, ruleClass);
}

export function checkNotHost(stages: u64, rule: Rule): void {
  if (stages & VK_PIPELINE_STAGE_HOST_BIT) reportSurvivable(rule, stages);
}
