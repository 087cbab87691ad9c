/** Which features the simulated GPU has. */

/** The features of `core.wasm`. It has robustBufferAccess, as every device must, since it runs no shader. */
export const CORE_FEATURES: readonly string[] = [
  "robustBufferAccess",
  "protectedMemory",
  "swapchainMaintenance1",
  "presentModeFifoLatestReady",
  "presentBarrier",
  "presentId",
  "presentWait",
  "presentId2",
  "presentWait2",
  "presentTiming",
  "presentAtAbsoluteTime",
  "presentAtRelativeTime",
];

/** The whole device has every feature of its versions and extensions but these. */
export const MISSING_FEATURES: readonly RegExp[] = [
  // It would have to keep track of memory that it does not follow.
  /^sparse|^shaderResource(Residency|MinLod)$|^hostImageCopy$|^bufferDeviceAddress(CaptureReplay|MultiDevice)$/,
  // Formats that desktop GPUs lack.
  /^textureCompression(ETC2|ASTC)|^ycbcr2plane444Formats$/,
  // Dynamic state for extensions that it does not have.
  /^extendedDynamicState3(RasterizationStream|Conservative|ExtraPrimitive|DepthClip|SampleLocations|ColorBlendAdvanced)/,
  /^extendedDynamicState3(ProvokingVertex|Viewport|Coverage|RepresentativeFragment|ShadingRate)/,
];
