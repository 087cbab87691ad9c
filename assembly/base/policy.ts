// The classes of rules, and the one policy that says what a broken rule means for its call.
import { carriesOn, guardsBusyObjects } from "./configuration";
import { Gravity } from "./host";

export const enum RuleClass {
  /** Legal, but slow. Only a messenger that asks for performance messages hears of it. */
  Performance,
  /** Legal, but worth knowing. It fails nothing. */
  Advice,
  /** Legal, but an error under the Khronos layer, and so to a messenger. It fails nothing. */
  LayerError,
  /** A race with pending work, or a hazard. */
  Race,
  /** A race whose object the simulated GPU is still using. */
  BusyRace,
  /** A mistake that a driver would survive. */
  Survivable,
  /** A survivable mistake that programs which test refusals rely on being refused. No new rule has this class. */
  Refusable,
  /** The call cannot be carried out. */
  Fatal,
}

/** The host's configuration is all that counts here. Which build is loaded never does. */
export function gravityOf(ruleClass: RuleClass): Gravity {
  if (ruleClass <= RuleClass.Advice) return Gravity.Warning;
  if (ruleClass == RuleClass.LayerError) return Gravity.LayerError;
  if (ruleClass == RuleClass.Fatal) return Gravity.Refusal;
  const isRefusable = ruleClass == RuleClass.Refusable || ruleClass == RuleClass.BusyRace && guardsBusyObjects;
  return isRefusable && !carriesOn ? Gravity.Refusal : Gravity.CarriedOut;
}

/** As with the Khronos layer, a messenger's VK_TRUE stops a call. A race or a hazard is carried out all the same. */
export function canBeStopped(ruleClass: RuleClass): bool {
  return ruleClass >= RuleClass.Survivable;
}
