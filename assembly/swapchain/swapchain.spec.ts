import {
  areCompatibleModes,
  dropsFrames,
  isFifoMode,
  isReplaceable,
  isSharedMode,
  modeBit,
  waitsForVblank,
} from "../display/modes";
import {
  VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
  VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR,
  VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR,
} from "../generated/constants";
import { formatBytes, formatChannels, formatClass, formatTwin } from "../generated/formats";

// IMMEDIATE, MAILBOX, FIFO and FIFO_RELAXED are 0 to 3.
const MODES: i32[] = [
  0,
  1,
  2,
  3,
  VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
  VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR,
  VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR,
];

/** One binary digit for each of `MODES`, the first on the left. */
function whichModes(has: (mode: i32) => bool): u32 {
  let digits: u32 = 0;
  for (let i = 0; i < MODES.length; i++) digits = digits << 1 | u32(has(MODES[i]));
  return digits;
}

describe("present modes", () => {
  it("fall into the families that the specification describes", () => {
    expect(whichModes(isSharedMode)).toBe(0b0000011);
    expect(whichModes(isFifoMode)).toBe(0b0011100);
    expect(whichModes(waitsForVblank)).toBe(0b0111101);
    expect(whichModes(isReplaceable)).toBe(0b0100001);
    expect(whichModes(dropsFrames)).toBe(0b0100100);
    expect(whichModes((mode) => areCompatibleModes(mode, 2))).toBe(0b1111100);
  });

  it("each have a bit of their own, and nothing else has one", () => {
    let bits: u32 = 0;
    for (let i = 0; i < MODES.length; i++) bits += modeBit(MODES[i]);
    expect(bits).toBe(0b1111111);
    expect(modeBit(4) | modeBit(-1) | modeBit(32)).toBe(0);
  });
});

// Values of VkFormat.
const R5G6B5_UNORM_PACK16 = 4;
const R8G8B8A8_UNORM = 37;
const R8G8B8A8_SRGB = 43;
const B8G8R8A8_UNORM = 44;
const R16G16B16A16_SFLOAT = 97;
const R32_UINT = 98;
const D32_SFLOAT = 126;
const LAST_CORE_FORMAT = 184;

describe("formats", () => {
  it("have the size that their name gives, or none if they cannot be presented", () => {
    expect(formatBytes(R5G6B5_UNORM_PACK16)).toBe(2);
    expect(formatBytes(B8G8R8A8_UNORM)).toBe(4);
    expect(formatBytes(R16G16B16A16_SFLOAT)).toBe(8);
    expect(formatBytes(0) | formatBytes(-1) | formatBytes(D32_SFLOAT)).toBe(0);
  });

  it("have channels that fill the pixel without overlap", () => {
    for (let format = 0; format <= LAST_CORE_FORMAT; format++) {
      let covered: u64 = 0;
      for (let channels = formatChannels(format); channels; channels >>= 16) {
        covered += (<u64> 1 << (channels >> 8 & 0xff)) - 1 << (channels & 0xff);
      }
      expect(<u32> ctz(~covered)).toBe(formatBytes(format) * 8);
    }
  });

  it("are compatible with colour formats of their size", () => {
    expect(formatClass(R32_UINT)).toBe(formatClass(R8G8B8A8_UNORM));
    expect(formatClass(D32_SFLOAT)).not.toBe(formatClass(R8G8B8A8_UNORM));
    expect(formatClass(R16G16B16A16_SFLOAT)).not.toBe(formatClass(R8G8B8A8_UNORM));
  });

  it("pair UNORM with SRGB both ways, with the same layout", () => {
    expect(formatTwin(R8G8B8A8_UNORM)).toBe(R8G8B8A8_SRGB);
    expect(formatTwin(R5G6B5_UNORM_PACK16)).toBe(0);
    for (let format = 0; format <= LAST_CORE_FORMAT; format++) {
      if (!formatTwin(format)) continue;
      expect(formatTwin(formatTwin(format))).toBe(format);
      expect(formatChannels(formatTwin(format))).toBe(formatChannels(format));
    }
  });
});
