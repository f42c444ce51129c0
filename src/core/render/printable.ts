// biome-ignore lint/suspicious/noControlCharactersInRegex: removing them is the point
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Text without the characters that steer a terminal or turn the reading direction. */
export const stripControlCharacters = (text: string): string => text.replace(CONTROLS, "");

export const oneLine = (text: string): string =>
  /^[!-~]*$/.test(text) ? text : stripControlCharacters(text).replace(/\s+/g, " ");
