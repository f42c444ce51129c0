/** PEP 503: letter case and the choice of `-`, `_` or `.` make no difference to a name. */
export const pythonName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, "-");
