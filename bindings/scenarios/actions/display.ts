/** The actions that change the display which a window is on. */
import { REACTIONS, readPlatform, readSurfaceFormats, type SurfaceFormat } from "../../api/platform.ts";
import { encodeFormats } from "../../api/window_info.ts";
import { allOptional, boolean, oneOf, real } from "../../core/options.ts";
import { checkPlatform, REFRESH_HZ_RANGE } from "../../platforms/platform_check.ts";
import { HDR_FORMATS } from "../../platforms/presets.ts";
import { type ActionDescriptor, checkPlayed, type EventOf } from "./descriptor.ts";

export const changeRefresh: ActionDescriptor<EventOf<"change-refresh">> = {
  version: 1,
  fields: { refreshHz: real(...REFRESH_HZ_RANGE) },
  detail: ({ refreshHz }) => `to ${refreshHz} Hz`,
  apply: ({ refreshHz }, window) => window.setRefresh({ refreshHz }),
};

export const isHdr = ({ colorSpace }: SurfaceFormat): boolean => /^(hdr10|extended-srgb|bt2020|dolby)/.test(colorSpace);

function formatsWithHdr(formats: readonly SurfaceFormat[], isOn: boolean): readonly SurfaceFormat[] {
  if (!isOn) return formats.filter((format) => !isHdr(format));
  const isListed = ({ format, colorSpace }: SurfaceFormat): boolean =>
    formats.some((other) => other.format === format && other.colorSpace === colorSpace);
  return [...formats, ...HDR_FORMATS.filter((entry) => !isListed(entry))];
}

export const changeFormats: ActionDescriptor<EventOf<"change-formats">> = {
  version: 2,
  fields: allOptional({ formats: readSurfaceFormats, hdr: boolean, reaction: oneOf(REACTIONS) }),
  check(event, path) {
    if ("formats" in event === "hdr" in event) throw new TypeError(`${path} must have either formats or hdr.`);
    if (event.formats) checkPlatform(readPlatform({ formats: event.formats }, path), path);
  },
  detail: ({ formats, hdr }) => `to ${formats ? `a list of ${formats.length}` : hdr ? "HDR on" : "HDR off"}`,
  apply(step, window) {
    const { core, handle, platform } = window;
    const formats = step.formats ?? formatsWithHdr(platform.formats, step.hdr!);
    const reaction = REACTIONS.indexOf(step.reaction ?? "suboptimal");
    const result = core.withArena((arena) =>
      core.exports.scSetWindowFormats(handle, formats.length, encodeFormats(arena, formats), reaction)
    );
    checkPlayed(window, result);
  },
};
