import { ChangelensError } from "../model/errors.ts";
import { formatList } from "../model/phrases.ts";
import { type Category, categories, type Report } from "../model/report.ts";

/** The report with the changes of some categories only. It says so, lest the rest seem not to exist. */
export function narrowReport(report: Report, only: readonly Category[]): Report {
  const unknown = [only].flat().find((name) => !categories.includes(name));
  if (unknown !== undefined) {
    throw new ChangelensError("bad-option", `There is no category "${unknown}".`, {
      hint: `Use ${formatList(categories, 20)}.`,
    });
  }
  const changes = report.changes.filter((change) => only.includes(change.category));
  return { ...report, changes, only: categories.filter((category) => only.includes(category)) };
}
