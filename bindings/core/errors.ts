/** The two errors of the library: misuse, and a failure that Vulkan allows. */
import { vulkanName } from "./enums.ts";

/** The `vuid` of a wait that nothing can end. */
export const DEADLOCK = "SWAPCHAIN-CORE-deadlock";

/** One broken rule. */
export interface Violation {
  /** The rule's VUID, or `SWAPCHAIN-CORE-` and a name for a rule that has none. */
  readonly vuid: string;
  /** A call goes on after a warning. It is refused after an error, unless `isCarriedOut` says otherwise. */
  readonly severity: "error" | "warning";
  /** True for a broken rule that does not stop the call unless a C messenger asks, such as a race. Advice lacks it. */
  readonly isCarriedOut?: boolean;
  /** The command that broke it. */
  readonly command: string;
  /** The path from the command's parameters to the field at fault, such as `pCreateInfo->minImageCount`. */
  readonly field: string;
  /** The field's value; empty where the rule is not about one value. */
  readonly value: string;
  /** What the field must be. */
  readonly allowed: string;
  /** The usual fix. */
  readonly hint: string;
  /** The rule in the specification; empty for the core's own limits. */
  readonly url: string;
  /** All of the above in a few sentences. */
  readonly message: string;
}

/** A call broke the rules of the specification, and was refused. */
export class ValidationError extends Error {
  /** The name of this class. */
  override readonly name: string = "ValidationError";
  /** Every rule that the call broke. */
  readonly violations: readonly Violation[];

  /** Makes an error whose message lists `violations`. */
  constructor(violations: readonly Violation[]) {
    super(violations.map((violation) => violation.message).join("\n"));
    this.violations = violations;
  }
}

/** A valid call failed, for instance for lack of memory or because the window is in use. */
export class VulkanError extends Error {
  /** The name of this class. */
  override readonly name: string = "VulkanError";
  /** The `VkResult` by name, such as `"VK_ERROR_NATIVE_WINDOW_IN_USE_KHR"`. */
  readonly result: string;

  /** Makes an error that says that `action` ended with the `VkResult` whose value is `result`. */
  constructor(action: string, result: number) {
    super(`${action} failed with ${vulkanName("VkResult", result)}.`);
    this.result = vulkanName("VkResult", result);
  }
}
