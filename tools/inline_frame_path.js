// A compiler transform that inlines helpers on the frame path and nowhere else.
//
// Calls cost more than the work in most of these helpers, but inlining them at every call would double the module.
// AssemblyScript's `@inline` is all or nothing, so this inlines private copies into the functions in HOT alone.
// Plain JavaScript, because asc loads it under Node.
import binaryen from "assemblyscript/binaryen";
import { Transform } from "assemblyscript/transform";

/** Functions that run every frame. They stay functions, and inline all that they call, down to each other and COLD. */
const HOT = `
  vkWaitForFences vkResetFences vkAcquireNextImageKHR vkQueueSubmit vkQueuePresentKHR scAdvance
  checkAndAcquire waitStep runEventsAt updateScanout flip releasePresent runLanes issue announceEnd Refresh#seek
`.trim().split(/\s+/);

/** What a steady frame does not reach, or not often enough to pay for a copy. */
const COLD = `
  reportValue reportLimit reportRange reportUnreadable reportArray reportHandle checkOutput checkNesting acquiredSet layoutRule
  checkSTypeAndChain findLink checkPresentChain checkAgainstEarlier applyChain fenceAt worseOf examine
  notePoll waitOnHost markContinuousStale nextToLeave freeScreenImage waitForRoom waitForFreeImage
  reserveImage commitImage emptyImage dropImage clipImage closePool grow draw switchMode releaseBarrier
  latchSharedImage targetNs append signalEventFences signalAcquire Refresh#restart skip isLate wouldTear
  startWorkTimer checkStages waitsForAnother Damage#merge suspendCall resumeCall finishCommandBuffer tryCommands
`.trim().split(/\s+/);

const COPY = "copy/";
const isInlined = (name) =>
  !HOT.includes(shortName(name)) && !COLD.includes(shortName(name)) && !name.includes("/host/");

/** `assembly/memory/handles/find<assembly/queue/sync/Fence>` is known as `find`. */
const shortName = (name) => name.replace(/<.*/, "").split("/").at(-1);

/** The module's text with a copy of each inlined function, and the frame path's calls pointed at the copies. */
function withCopies(text) {
  const found = new Set();
  const redirect = (body) =>
    body.replace(
      /\(call \$(\S+?)(?=[\s)])/g,
      (call, name) => isInlined(name) ? `(call $${COPY}${name}` : call,
    );
  const result = text.replace(/^ \(func \$(\S+)[^]*?^ \)$/gm, (body, name) => {
    found.add(shortName(name));
    if (HOT.includes(shortName(name))) return redirect(body);
    return isInlined(name) ? `${body}\n${redirect(body).replace("$", `$${COPY}`)}` : body;
  });
  const missing = [...HOT, ...COLD].filter((name) => !found.has(name));
  if (missing.length) {
    throw new Error(`tools/inline_frame_path.js names functions that are gone: ${missing.join(", ")}`);
  }
  return result;
}

export default class InlineFramePath extends Transform {
  afterCompile(module) {
    const scratch = binaryen.parseText(withCopies(module.emitText()));
    scratch.setFeatures(module.getFeatures());
    const limit = binaryen.getAlwaysInlineMaxSize();
    binaryen.setAlwaysInlineMaxSize(1e6);
    binaryen.setPassArgument("no-inline", "assembly/*");
    scratch.runPasses([
      "no-inline",
      "remove-unused-module-elements",
      "inlining",
      "inlining",
      "inlining",
      "remove-unused-module-elements",
    ]);
    binaryen.setAlwaysInlineMaxSize(limit);
    for (let index = 0; index < scratch.getNumFunctions(); index++) {
      const { name, params, results, vars, body } = binaryen.getFunctionInfo(scratch.getFunctionByIndex(index));
      if (name.startsWith(COPY)) throw new Error(`${name} could not be inlined; is it recursive?`);
      if (!HOT.includes(shortName(name))) continue;
      module.removeFunction(name);
      module.addFunction(name, params, results, vars, module.copyExpression(body));
    }
  }
}
