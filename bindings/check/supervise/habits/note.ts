/** How a habit is told. */
import type { RemarkName } from "../../ids.ts";

/** Makes a remark about the run, unless one of that name has been made. */
export type Note = (name: RemarkName, message: string) => void;
