<?xml version="1.0" encoding="UTF-8"?>
<!-- What Vulkan has no word for, in the format of the Vulkan registry, so that it gets the same layouts and checks. -->
<registry>
  <types>
    <type category="handle"><type>VK_DEFINE_HANDLE</type>(<name>ScWindow</name>)</type>
    <type category="struct" name="ScConfiguration">
      <member><type>double</type> <name>deviceMemoryBytes</name></member>
      <member><type>double</type> <name>pollNs</name>
        <comment>How far the clock moves when a call finds nothing ready, so that polling loops see time pass.</comment>
      </member>
      <member><type>uint32_t</type> <name>physicalDeviceCount</name>
        <comment>1, or 2 for a device group.</comment>
      </member>
      <member><type>VkBool32</type> <name>isSafetyCritical</name>
        <comment>Apply the rules of Vulkan SC.</comment>
      </member>
      <member><type>VkBool32</type> <name>hostOwnsPixels</name>
        <comment>Pixels live outside the core's memory, and images need no layout transitions.</comment>
      </member>
      <member><type>VkBool32</type> <name>hostDrivesClock</name>
        <comment>Waits call the host instead of jumping to the next event.</comment>
      </member>
      <member><type>VkBool32</type> <name>reportsWaits</name></member>
      <member><type>VkBool32</type> <name>carriesOn</name>
        <comment>A call whose only mistakes are ones that a driver would survive is carried out, and not refused.</comment>
      </member>
      <member><type>VkBool32</type> <name>skipsUploads</name>
        <comment>Nobody will read a presentable image, so a copy to one from a buffer leaves zeros.</comment>
      </member>
      <member><type>VkBool32</type> <name>guardsBusyObjects</name>
        <comment>Unless the core carries on, a race is refused while the simulated GPU is still using its object.</comment>
      </member>
    </type>
    <type category="struct" name="ScMachineInfo">
      <member><type>uint32_t</type> <name>minorVersion</name>
        <comment>The 3 of Vulkan 1.3.</comment>
      </member>
      <member><type>uint32_t</type> <name>physicalDeviceCount</name></member>
      <member><type>uint32_t</type> <name>integratedGpus</name>
        <comment>One bit for each GPU; so too the next, for those that cannot present.</comment>
      </member>
      <member><type>uint32_t</type> <name>screenlessGpus</name></member>
      <member><type>VkBool32</type> <name>isPortabilitySubset</name></member>
      <member optional="true"><type>uint32_t</type> <name>missingExtensionCount</name></member>
      <member len="missingExtensionCount">const <type>uint32_t</type>* <name>pMissingExtensions</name>
        <comment>The core's numbers for them; so too for the features.</comment>
      </member>
      <member optional="true"><type>uint32_t</type> <name>missingFeatureCount</name></member>
      <member len="missingFeatureCount">const <type>uint32_t</type>* <name>pMissingFeatures</name></member>
    </type>
    <type category="struct" name="ScRefreshInfo">
      <member><type>double</type> <name>refreshHz</name></member>
      <member><type>double</type> <name>minRefreshHz</name>
        <comment>The low end of a variable-refresh range, or 0 for a fixed rate.</comment>
      </member>
      <member><type>double</type> <name>compositorLatencyNs</name></member>
      <member><type>VkBool32</type> <name>lowFramerateCompensation</name></member>
    </type>
    <type category="struct" name="ScPresentModeInfo">
      <member><type>int32_t</type> <name>presentMode</name></member>
      <member><type>uint32_t</type> <name>minImageCount</name>
        <comment>What a query for this mode reports.</comment>
      </member>
      <member><type>uint32_t</type> <name>createdImageCount</name>
        <comment>The fewest images that a swapchain in this mode really gets.</comment>
      </member>
      <member><type>uint32_t</type> <name>incompatibleModes</name>
        <comment>One bit for each entry of the list that a swapchain in this mode cannot switch to.</comment>
      </member>
    </type>
    <type category="struct" name="ScWindowInfo">
      <member><type>ScRefreshInfo</type> <name>refresh</name></member>
      <member><type>VkExtent2D</type> <name>extent</name></member>
      <member><type>VkExtent2D</type> <name>monitorExtent</name></member>
      <member><type>VkExtent2D</type> <name>maxImageExtent</name></member>
      <member><type>ScReaction</type> <name>acquireOnResize</name></member>
      <member><type>ScReaction</type> <name>presentOnResize</name></member>
      <member><type>ScReaction</type> <name>acquireOnRotate</name></member>
      <member><type>ScReaction</type> <name>presentOnRotate</name></member>
      <member><type>uint32_t</type> <name>minImageCount</name></member>
      <member><type>uint32_t</type> <name>maxImageCount</name></member>
      <member><type>uint32_t</type> <name>extraImages</name></member>
      <member><type>uint32_t</type> <name>maxImageArrayLayers</name></member>
      <member><type>uint32_t</type> <name>supportedTransforms</name></member>
      <member><type>uint32_t</type> <name>supportedCompositeAlpha</name></member>
      <member><type>uint32_t</type> <name>supportedUsageFlags</name></member>
      <member><type>uint32_t</type> <name>sharedUsageFlags</name></member>
      <member><type>uint32_t</type> <name>presentQueueFamilies</name>
        <comment>One bit for each queue family that can present.</comment>
      </member>
      <member optional="true"><type>uint32_t</type> <name>formatCount</name></member>
      <member len="formatCount">const <type>VkSurfaceFormatKHR</type>* <name>pFormats</name></member>
      <member optional="true"><type>uint32_t</type> <name>presentModeCount</name></member>
      <member len="presentModeCount">const <type>ScPresentModeInfo</type>* <name>pPresentModes</name></member>
      <member><type>ScExtentRule</type> <name>extentRule</name></member>
      <member><type>ScWaitPlace</type> <name>waitIn</name></member>
      <member><type>ScAcquireOrder</type> <name>acquireOrder</name></member>
      <member><type>ScHideEffect</type> <name>onHide</name></member>
      <member><type>VkBool32</type> <name>zeroExtentWhenMinimized</name></member>
      <member><type>VkBool32</type> <name>staysSuboptimal</name></member>
      <member><type>VkBool32</type> <name>retiredIsOutOfDate</name></member>
      <member><type>VkBool32</type> <name>supportsProtected</name></member>
      <member><type>VkBool32</type> <name>supportsFullScreenExclusive</name></member>
      <member><type>VkBool32</type> <name>supportsLocalDimming</name></member>
      <member><type>VkBool32</type> <name>supportsPresentBarrier</name></member>
      <member><type>VkBool32</type> <name>supportsScaling</name></member>
      <member><type>VkBool32</type> <name>supportsPresentTiming</name>
        <comment>Covers the second generation of present id and present wait too.</comment>
      </member>
      <member><type>VkBool32</type> <name>supportsVblankCounter</name></member>
      <member><type>VkBool32</type> <name>hostSignalsVblank</name></member>
      <member><type>uint32_t</type> <name>unsupportedScaling</name>
        <comment>What a surface with supportsScaling lacks all the same; so too the next.</comment>
      </member>
      <member><type>uint32_t</type> <name>unsupportedGravity</name></member>
      <member><type>uint32_t</type> <name>maxQueuedPresents</name>
        <comment>Where present waits, it waits for the FIFO queue to be this short; with 0, for a free image.</comment>
      </member>
      <member><type>uint32_t</type> <name>throttledPeriodMs</name>
        <comment>The time between frames under SC_HIDE_EFFECT_THROTTLE; 0 stands for 1000.</comment>
      </member>
      <member><type>VkBool32</type> <name>presentWaitsForGpu</name></member>
      <member><type>VkBool32</type> <name>presentWaitStallsWhenHidden</name></member>
      <member><type>VkBool32</type> <name>raceActsAsResize</name></member>
      <member><type>VkBool32</type> <name>seesEveryResize</name></member>
      <member><type>VkBool32</type> <name>reportsFlatExtent</name></member>
      <member><type>VkBool32</type> <name>inheritActsAsIdentity</name></member>
      <member><type>VkBool32</type> <name>allowsOneSurface</name></member>
      <member><type>VkBool32</type> <name>supportsPresentWait2</name>
        <comment>It has the second generation of present id and present wait, even without supportsPresentTiming.</comment>
      </member>
      <member><type>VkBool32</type> <name>listsEveryColorSpace</name></member>
    </type>
    <type category="struct" name="ScWindowState" returnedonly="true">
      <member><type>VkExtent2D</type> <name>extent</name></member>
      <member><type>uint32_t</type> <name>transform</name></member>
      <member><type>ScVisibility</type> <name>visibility</name></member>
      <member><type>uint32_t</type> <name>surfaceCount</name></member>
      <member><type>VkBool32</type> <name>isFullScreenExclusive</name></member>
      <member><type>double</type> <name>refreshHz</name></member>
      <member><type>double</type> <name>vblankCount</name></member>
      <member><type>double</type> <name>presentCount</name></member>
      <member><type>uint32_t</type> <name>queuedCount</name></member>
    </type>
    <type category="struct" name="ScImageInfo" returnedonly="true">
      <member><type>uint32_t</type> <name>flags</name></member>
      <member><type>VkFormat</type> <name>format</name></member>
      <member><type>VkExtent2D</type> <name>extent</name></member>
      <member><type>uint32_t</type> <name>arrayLayers</name></member>
      <member><type>uint32_t</type> <name>usage</name></member>
      <member><type>VkSharingMode</type> <name>sharingMode</name></member>
      <member><type>uint32_t</type> <name>queueFamilies</name>
        <comment>One bit for each family that shares the image concurrently.</comment>
      </member>
      <member><type>ScImageState</type> <name>state</name></member>
      <member><type>uint32_t</type> <name>bytesPerPixel</name></member>
      <member><type>uint32_t</type> <name>storage</name>
        <comment>Names the image's memory in calls to the host.</comment>
      </member>
    </type>
    <type category="struct" name="ScSwapchainInfo" returnedonly="true">
      <member><type>VkPresentModeKHR</type> <name>presentMode</name></member>
      <member><type>uint32_t</type> <name>maxPresentCount</name>
        <comment>The most presents that it can have in flight.</comment>
      </member>
      <member><type>VkBool32</type> <name>isRetired</name></member>
      <member><type>VkBool32</type> <name>isFullScreenExclusive</name></member>
      <member><type>VkBool32</type> <name>isLocalDimmingEnabled</name></member>
    </type>
    <type category="struct" name="ScScreenInfo" returnedonly="true">
      <member><type>uint32_t</type> <name>storage</name>
        <comment>0 while nothing is on screen.</comment>
      </member>
      <member><type>void</type>* <name>pPixels</name>
        <comment>Null if the host owns the pixels or nothing was drawn.</comment>
      </member>
      <member><type>VkFormat</type> <name>format</name></member>
      <member><type>VkExtent2D</type> <name>imageExtent</name></member>
      <member><type>VkExtent2D</type> <name>screenExtent</name>
        <comment>The size of what scReadScreen writes.</comment>
      </member>
      <member><type>uint32_t</type> <name>arrayLayers</name></member>
      <member><type>uint32_t</type> <name>preTransform</name></member>
      <member><type>uint32_t</type> <name>compositeAlpha</name></member>
    </type>
    <type category="struct" name="ScDamage" returnedonly="true">
      <member><type>VkRect2D</type> <name>rects</name>[8]</member>
    </type>
    <type category="struct" name="ScFrameEvent" returnedonly="true">
      <member><type>double</type> <name>serial</name>
        <comment>Counts the window's accepted presents from 0.</comment>
      </member>
      <member><type>double</type> <name>acquiredNs</name></member>
      <member><type>double</type> <name>submittedNs</name></member>
      <member><type>double</type> <name>gpuNs</name>
        <comment>GPU time submitted since the device's previous present.</comment>
      </member>
      <member><type>double</type> <name>presentedNs</name></member>
      <member><type>double</type> <name>readyNs</name></member>
      <member><type>double</type> <name>endedNs</name>
        <comment>When it became visible, compositor latency included, or left the queue unseen.</comment>
      </member>
      <member><type>double</type> <name>vblank</name>
        <comment>The number of the refresh in which it was shown.</comment>
      </member>
      <member><type>ScFrameOutcome</type> <name>outcome</name></member>
      <member><type>int32_t</type> <name>tearLine</name>
        <comment>-1 if it did not tear.</comment>
      </member>
      <member><type>uint32_t</type> <name>imageIndex</name></member>
      <member><type>uint32_t</type> <name>storage</name></member>
      <member><type>VkPresentModeKHR</type> <name>presentMode</name></member>
      <member><type>VkExtent2D</type> <name>extent</name>
        <comment>As the viewer sees it, after undoing preTransform.</comment>
      </member>
      <member><type>uint32_t</type> <name>scaling</name>
        <comment>The scalingBehavior of its swapchain, or 0.</comment>
      </member>
      <member><type>uint32_t</type> <name>preTransform</name></member>
    </type>
    <type category="struct" name="ScFrameLoop" returnedonly="true">
      <member><type>uint64_t</type> <name>swapchain</name>
        <comment>The commands that the loop calls check its handles and addresses.</comment>
      </member>
      <member><type>uint64_t</type> <name>presentId</name>
        <comment>Counts frames from 1. The present info may point here, and at imageIndex.</comment>
      </member>
      <member><type>uint64_t</type> <name>fences</name>[16]
        <comment>With semaphores and submitInfos: what each frame in flight uses.</comment>
      </member>
      <member><type>uint64_t</type> <name>semaphores</name>[16]</member>
      <member><type>double</type> <name>limitFps</name>
        <comment>0 for no limiter.</comment>
      </member>
      <member><type>double</type> <name>limiterOriginNs</name></member>
      <member><type>double</type> <name>limiterFrames</name></member>
      <member><type>double</type> <name>submitAheadNs</name></member>
      <member><type>double</type> <name>costsNs</name>[384]
        <comment>For each frame of one call, its time on the CPU, on the GPU and in present.</comment>
      </member>
      <member><type>double</type> <name>waits</name>[1920]
        <comment>For each wait of one call, its ScWaitReason, its start and its end.</comment>
      </member>
      <member><type>uint32_t</type> <name>submitInfos</name>[16]</member>
      <member><type>uint32_t</type> <name>presentInfo</name></member>
      <member><type>uint32_t</type> <name>device</name></member>
      <member><type>uint32_t</type> <name>queue</name></member>
      <member><type>uint32_t</type> <name>imageIndex</name></member>
      <member><type>uint32_t</type> <name>framesInFlight</name></member>
      <member><type>uint32_t</type> <name>presentWaitFrames</name>
        <comment>0 for no present wait.</comment>
      </member>
      <member><type>VkBool32</type> <name>acquiresFirst</name></member>
      <member><type>uint32_t</type> <name>frameCount</name>
        <comment>How many frames one call runs, at most 128.</comment>
      </member>
      <member><type>uint32_t</type> <name>waitCount</name></member>
    </type>
    <type category="struct" name="ScStatistics" returnedonly="true">
      <member><type>double</type> <name>hostBytes</name></member>
      <member><type>double</type> <name>deviceBytes</name></member>
      <member><type>double</type> <name>pixelBytes</name></member>
      <member><type>double</type> <name>allocationCount</name></member>
      <member><type>uint32_t</type> <name>objectCounts</name>[24]
        <comment>Live objects, indexed by the core's Kind.</comment>
      </member>
    </type>
  </types>
  <enums name="ScWaitReason" type="enum">
    <enum name="SC_WAIT_REASON_FENCE" value="0" />
    <enum name="SC_WAIT_REASON_ACQUIRE" value="1" />
    <enum name="SC_WAIT_REASON_PRESENT" value="2" />
    <enum name="SC_WAIT_REASON_PRESENT_WAIT" value="3" />
    <enum name="SC_WAIT_REASON_IDLE" value="4" />
    <enum name="SC_WAIT_REASON_LIMITER" value="5" />
  </enums>
  <enums name="ScExtentRule" type="enum">
    <enum name="SC_EXTENT_RULE_WINDOW" value="0" />
    <enum name="SC_EXTENT_RULE_RANGE" value="1" />
    <enum name="SC_EXTENT_RULE_SWAPCHAIN" value="2" />
  </enums>
  <enums name="ScWaitPlace" type="enum">
    <enum name="SC_WAIT_PLACE_ACQUIRE" value="0" />
    <enum name="SC_WAIT_PLACE_PRESENT" value="1" />
    <enum name="SC_WAIT_PLACE_GPU" value="2" />
  </enums>
  <enums name="ScAcquireOrder" type="enum">
    <enum name="SC_ACQUIRE_ORDER_OLDEST" value="0" />
    <enum name="SC_ACQUIRE_ORDER_NEWEST" value="1" />
    <enum name="SC_ACQUIRE_ORDER_LOWEST" value="2" />
  </enums>
  <enums name="ScReaction" type="enum">
    <enum name="SC_REACTION_SUCCESS" value="0" />
    <enum name="SC_REACTION_SUBOPTIMAL" value="1" />
    <enum name="SC_REACTION_OUT_OF_DATE" value="2" />
  </enums>
  <enums name="ScHideEffect" type="enum">
    <enum name="SC_HIDE_EFFECT_NONE" value="0" />
    <enum name="SC_HIDE_EFFECT_BLOCK" value="1" />
    <enum name="SC_HIDE_EFFECT_THROTTLE" value="2" />
    <enum name="SC_HIDE_EFFECT_UNCAP" value="3" />
    <enum name="SC_HIDE_EFFECT_LOSE_SURFACE" value="4" />
  </enums>
  <enums name="ScVisibility" type="enum">
    <enum name="SC_VISIBILITY_VISIBLE" value="0" />
    <enum name="SC_VISIBILITY_HIDDEN" value="1" />
    <enum name="SC_VISIBILITY_MINIMIZED" value="2" />
  </enums>
  <enums name="ScFrameOutcome" type="enum">
    <enum name="SC_FRAME_OUTCOME_SHOWN" value="0" />
    <enum name="SC_FRAME_OUTCOME_DROPPED" value="1" />
    <enum name="SC_FRAME_OUTCOME_DISCARDED" value="2" />
  </enums>
  <enums name="ScImageState" type="enum">
    <enum name="SC_IMAGE_STATE_FREE" value="0" />
    <enum name="SC_IMAGE_STATE_ACQUIRED" value="1" />
    <enum name="SC_IMAGE_STATE_RENDERING" value="2" />
    <enum name="SC_IMAGE_STATE_QUEUED" value="3" />
    <enum name="SC_IMAGE_STATE_ON_SCREEN" value="4" />
  </enums>
  <enums name="ScMemory" type="enum">
    <enum name="SC_MEMORY_HOST" value="0" />
    <enum name="SC_MEMORY_DEVICE" value="1" />
  </enums>
  <commands>
    <command>
      <proto><name>scConfigure</name></proto>
      <param>const <type>ScConfiguration</type>* <name>pConfiguration</name></param>
    </command>
    <command>
      <proto><name>scGetStatistics</name></proto>
      <param><type>ScStatistics</type>* <name>pStatistics</name></param>
    </command>
    <command>
      <proto><name>scFailAllocation</name></proto>
      <param><type>ScMemory</type> <name>memory</name></param>
      <param><type>int32_t</type> <name>skipCount</name></param>
    </command>
    <command>
      <proto><name>scAdvance</name></proto>
      <param><type>double</type> <name>durationNs</name></param>
    </command>
    <command>
      <proto><name>scRunFrames</name></proto>
      <param><type>ScFrameLoop</type>* <name>pLoop</name></param>
    </command>
    <command>
      <proto><name>scSetAlarm</name></proto>
      <param><type>double</type> <name>timeNs</name></param>
    </command>
    <command>
      <proto><name>scSetGpuTime</name></proto>
      <param><type>double</type> <name>durationNs</name></param>
    </command>
    <command>
      <proto><name>scCompleteWork</name></proto>
      <param><type>VkQueue</type> <name>queue</name></param>
    </command>
    <command>
      <proto><name>scLoseDevice</name></proto>
      <param optional="true"><type>VkDevice</type> <name>device</name></param>
    </command>
    <command>
      <proto><name>scCreateWindow</name></proto>
      <param>const <type>ScWindowInfo</type>* <name>pInfo</name></param>
      <param><type>ScWindow</type>* <name>pWindow</name></param>
    </command>
    <command>
      <proto><name>scDestroyWindow</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
    </command>
    <command>
      <proto><name>scCreateWindowSurface</name></proto>
      <param><type>VkInstance</type> <name>instance</name></param>
      <param noautovalidity="true"><type>ScWindow</type> <name>window</name></param>
      <param optional="true">const <type>VkAllocationCallbacks</type>* <name>pAllocator</name></param>
      <param><type>VkSurfaceKHR</type>* <name>pSurface</name></param>
    </command>
    <command>
      <proto><name>scGetSurfaceWindow</name></proto>
      <param><type>VkSurfaceKHR</type> <name>surface</name></param>
    </command>
    <command>
      <proto><name>scGetWindowState</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>ScWindowState</type>* <name>pState</name></param>
    </command>
    <command>
      <proto><name>scResizeWindow</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>uint32_t</type> <name>width</name></param>
      <param><type>uint32_t</type> <name>height</name></param>
    </command>
    <command>
      <proto><name>scRotateWindow</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>VkSurfaceTransformFlagBitsKHR</type> <name>transform</name></param>
    </command>
    <command>
      <proto><name>scSetWindowVisibility</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>ScVisibility</type> <name>visibility</name></param>
    </command>
    <command>
      <proto><name>scSetWindowRefresh</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param>const <type>ScRefreshInfo</type>* <name>pRefresh</name></param>
    </command>
    <command>
      <proto><name>scObscureWindow</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param optional="true">const <type>VkRect2D</type>* <name>pRegion</name></param>
    </command>
    <command>
      <proto><name>scClaimWindow</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>VkBool32</type> <name>isClaimed</name></param>
    </command>
    <command>
      <proto><name>scLoseSurfaces</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
    </command>
    <command>
      <proto><name>scLoseFullScreenExclusive</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
    </command>
    <command>
      <proto><name>scScaleWindow</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>double</type> <name>ratio</name></param>
    </command>
    <command>
      <proto><name>scLagCapabilities</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>double</type> <name>durationNs</name></param>
    </command>
    <command>
      <proto><name>scSetWindowFormats</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>uint32_t</type> <name>formatCount</name></param>
      <param len="formatCount">const <type>VkSurfaceFormatKHR</type>* <name>pFormats</name></param>
      <param><type>ScReaction</type> <name>reaction</name></param>
    </command>
    <command>
      <proto><name>scStall</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>double</type> <name>displayNs</name></param>
      <param><type>double</type> <name>gpuNs</name></param>
    </command>
    <command>
      <proto><name>scForceResult</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>uint32_t</type> <name>command</name></param>
      <param><type>int32_t</type> <name>result</name></param>
      <param><type>uint32_t</type> <name>count</name></param>
    </command>
    <command>
      <proto><name>scCountForcedResults</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>uint32_t</type> <name>command</name></param>
    </command>
    <command>
      <proto><name>scObserveWindow</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>VkBool32</type> <name>isObserved</name></param>
    </command>
    <command>
      <proto><name>scSignalVblank</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
    </command>
    <command>
      <proto><name>scSetDisplayConnected</name></proto>
      <param><type>VkDisplayKHR</type> <name>display</name></param>
      <param><type>VkBool32</type> <name>isConnected</name></param>
    </command>
    <command>
      <proto><name>scGetScreenInfo</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>ScScreenInfo</type>* <name>pInfo</name></param>
    </command>
    <command>
      <proto><name>scReadScreen</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>uint32_t</type> <name>layer</name></param>
      <param optional="true"><type>uint32_t</type> <name>pixelCount</name></param>
      <param len="pixelCount"><type>uint32_t</type>* <name>pPixels</name></param>
    </command>
    <command>
      <proto><name>scGetSwapchainInfo</name></proto>
      <param><type>VkSwapchainKHR</type> <name>swapchain</name></param>
      <param><type>ScSwapchainInfo</type>* <name>pInfo</name></param>
    </command>
    <command>
      <proto><name>scGetImageInfo</name></proto>
      <param><type>VkImage</type> <name>image</name></param>
      <param><type>ScImageInfo</type>* <name>pInfo</name></param>
    </command>
    <command>
      <proto><name>scGetImagePixels</name></proto>
      <param><type>VkImage</type> <name>image</name></param>
      <param><type>void</type>** <name>ppPixels</name></param>
    </command>
    <command>
      <proto><name>scTakeDamage</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>ScDamage</type>* <name>pDamage</name></param>
    </command>
    <command>
      <proto><name>scSetMachine</name></proto>
      <param>const <type>ScMachineInfo</type>* <name>pInfo</name></param>
    </command>
    <command>
      <proto><name>scCanPresent</name></proto>
      <param><type>VkPhysicalDevice</type> <name>physicalDevice</name></param>
    </command>
    <command>
      <proto><name>scSetBufferScale</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param><type>uint32_t</type> <name>scale</name></param>
    </command>
    <command>
      <proto><name>scSetWindowBehavior</name></proto>
      <param><type>ScWindow</type> <name>window</name></param>
      <param>const <type>ScWindowInfo</type>* <name>pInfo</name></param>
    </command>
  </commands>
</registry>
