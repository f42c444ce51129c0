import type { ElementContent } from "hast";
import bash from "highlight.js/lib/languages/bash";
import c from "highlight.js/lib/languages/c";
import csharp from "highlight.js/lib/languages/csharp";
import css from "highlight.js/lib/languages/css";
import diff from "highlight.js/lib/languages/diff";
import go from "highlight.js/lib/languages/go";
import ini from "highlight.js/lib/languages/ini";
import java from "highlight.js/lib/languages/java";
import javascript from "highlight.js/lib/languages/javascript";
import json from "highlight.js/lib/languages/json";
import kotlin from "highlight.js/lib/languages/kotlin";
import php from "highlight.js/lib/languages/php";
import python from "highlight.js/lib/languages/python";
import ruby from "highlight.js/lib/languages/ruby";
import rust from "highlight.js/lib/languages/rust";
import typescript from "highlight.js/lib/languages/typescript";
import xml from "highlight.js/lib/languages/xml";
import yaml from "highlight.js/lib/languages/yaml";
import { createLowlight } from "lowlight";
import { isTag, languageOf, textOf } from "./tree/nodes.ts";

/** Some grammars take quadratic time on hostile code, so long blocks and long lines stay plain. */
const MAX_BLOCK_LENGTH = 10_000;
const LONG_LINE = /^.{500}/m;

let lowlight: ReturnType<typeof createLowlight> | undefined;

function load(): ReturnType<typeof createLowlight> {
  const loaded = createLowlight({
    bash,
    c,
    csharp,
    css,
    diff,
    go,
    ini,
    java,
    javascript,
    json,
    kotlin,
    php,
    python,
    ruby,
    rust,
    typescript,
    xml,
    yaml,
  });
  loaded.registerAlias({
    bash: ["shell", "console"],
    c: ["cpp", "c++"],
    css: ["scss", "less"],
    json: ["json5"],
    xml: ["vue", "svelte"],
  });
  return loaded;
}

/** Colours the code blocks of a tree, in place. */
export function highlight(nodes: readonly ElementContent[]): void {
  for (const node of nodes) {
    if (node.type !== "element") continue;
    const [code] = node.children;
    if (node.tagName !== "pre" || !isTag(code, "code")) {
      highlight(node.children);
      continue;
    }
    const [language, source] = [languageOf(node).toLowerCase(), textOf(code)];
    if (!language || language in Object.prototype || source.length > MAX_BLOCK_LENGTH || LONG_LINE.test(source))
      continue;
    lowlight ??= load();
    if (lowlight.registered(language))
      code.children = lowlight.highlight(language, source).children as ElementContent[];
  }
}
