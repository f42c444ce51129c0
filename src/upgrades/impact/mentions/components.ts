const REGION = /<!--|<(script|style)\b[^<>]*>/gi;
const MARKUP =
  /<\/?[a-z](?:"[^"]{0,2000}"|'[^'\n]{0,500}'|\{(?:[^{}]|\{[^{}]{0,500}\}){0,500}\}|[^<>"'{]){0,2000}>|\{(?:[^{}]|\{[^{}]{0,500}\}){0,500}\}/gi;
const DIRECTIVE = /(?<=\s)(?:v-[\w-]+:?|[:@#])([\w-]*)[\w.]*="([^"]*)"/g;

const lineBreaks = (text: string): string => ` ${text.replace(/[^\n]+/g, "")}`;
const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** `<date-picker :first-day="start">` as the statement `<DatePicker firstDay={start}/>;`. */
function asJsx(tag: string): string {
  if (/^[<{]\//.test(tag)) return lineBreaks(tag);
  if (tag.startsWith("{")) return tag.replace(/^\{[#:@](?:else if|\w+)/, "{");
  return tag
    .replace(/\/?>$/, "/>;")
    .replace(DIRECTIVE, "$1={$2}")
    .replace(/^(<\/?)(\w+-[\w-]+)/, (_, start: string, name: string) => start + camelCase(`-${name}`))
    .replace(/"[^"]*"|(?<=\s)[a-z]+-[\w-]+/g, (part) => (part.startsWith('"') ? part : camelCase(part)));
}

function templateAsJsx(template: string): string {
  let [code, done] = ["", 0];
  for (const { 0: tag, index } of template.matchAll(MARKUP)) {
    code += lineBreaks(template.slice(done, index)) + asJsx(tag);
    done = index + tag.length;
  }
  return code + lineBreaks(template.slice(done));
}

/** A Vue or Svelte file as JavaScript with JSX, line for line, less its styles, comments and prose. */
export function componentAsScript(source: string): string {
  const lowerCase = source.replace(/<\/(?:script|style)/gi, (tag) => tag.toLowerCase());
  let [code, done] = ["", 0];
  for (const { 0: opening, 1: tag, index } of source.matchAll(REGION)) {
    if (index < done) continue;
    const start = index + opening.length;
    const closing = lowerCase.indexOf(tag ? `</${tag.toLowerCase()}` : "-->", start);
    const end = closing < 0 ? source.length : closing;
    const body = source.slice(start, end);
    code += templateAsJsx(source.slice(done, index)) + lineBreaks(opening);
    // A comment on a script's last line would run on into the template.
    code += tag?.toLowerCase() === "script" ? `${body.replace(/(?<![:"'])\/\/[^\n]{0,500}$/, "")};` : lineBreaks(body);
    done = end;
  }
  return code + templateAsJsx(source.slice(done));
}
