// Every export of the whole device. In half of the episodes it carries on after mistakes, as it does in a matrix.
import "../support/whole_device.ts";
import { fuzzEveryExport } from "./campaign.ts";

fuzzEveryExport(1);
