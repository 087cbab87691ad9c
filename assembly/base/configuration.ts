// How the host set the core up. `ScConfiguration` in tools/generate/host.xml explains each value.
import { ScConfiguration } from "../generated/structs";

export let deviceMemoryBytes: u64 = 0x40_0000_0000;
export let pollNs: u64 = 0;
export let physicalDeviceCount: u32 = 1;
export let isSafetyCritical: bool = false;
export let hostOwnsPixels: bool = false;
export let hostDrivesClock: bool = false;
export let reportsWaits: bool = false;
export let carriesOn: bool = false;
export let skipsUploads: bool = false;
export let guardsBusyObjects: bool = false;

export function configure(configuration: ScConfiguration): void {
  deviceMemoryBytes = <u64> configuration.deviceMemoryBytes;
  pollNs = <u64> configuration.pollNs;
  physicalDeviceCount = configuration.physicalDeviceCount;
  isSafetyCritical = configuration.isSafetyCritical != 0;
  hostOwnsPixels = configuration.hostOwnsPixels != 0;
  hostDrivesClock = configuration.hostDrivesClock != 0;
  reportsWaits = configuration.reportsWaits != 0;
  carriesOn = configuration.carriesOn != 0;
  skipsUploads = configuration.skipsUploads != 0;
  guardsBusyObjects = configuration.guardsBusyObjects != 0;
}
