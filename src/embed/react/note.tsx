import type { Element, ElementContent } from "hast";
import {
  createElement,
  type ElementType,
  type ReactElement,
  type ReactNode,
  useContext,
  useEffect,
  useState,
} from "react";
import { languageOf } from "../../core/render/tree/nodes.ts";
import { type Components, ComponentsContext } from "./settings.ts";

// What scrolls must be reachable by keyboard, and an image's host learns nothing of the page.
const EXTRAS: Record<string, object> = {
  img: { loading: "lazy", referrerPolicy: "no-referrer" },
  pre: { tabIndex: 0 },
  table: { tabIndex: 0 },
};

function toElement({ tagName, properties, children }: Element, components: Components, key: number): ReactElement {
  const { className, ...attributes } = properties;
  const props = {
    key,
    ...attributes,
    ...EXTRAS[tagName],
    ...(Array.isArray(className) && { className: className.join(" ") }),
  };
  const type: ElementType = Reflect.get(components, tagName) ?? tagName;
  return children.length > 0
    ? createElement(type, props, ...toNodes(children, components))
    : createElement(type, props);
}

function toNodes(nodes: readonly ElementContent[], components: Components): ReactNode[] {
  return nodes.map((node, index) => (node.type === "element" ? toElement(node, components, index) : node.value));
}

const hasCode = (nodes: readonly ElementContent[]): boolean =>
  nodes.some(
    (node) => node.type === "element" && (node.tagName === "pre" ? languageOf(node) !== "" : hasCode(node.children)),
  );

/** The grammars are large and most notes hold no code, so they load after the first render that needs them. */
function useHighlighted(tree: ElementContent[]): ElementContent[] {
  const [done, setDone] = useState<{ from: ElementContent[]; to: ElementContent[] }>();
  useEffect(() => {
    if (!hasCode(tree)) return;
    import("../../core/render/highlight.ts").then(
      ({ highlight }) => {
        const to = structuredClone(tree);
        highlight(to);
        setDone({ from: tree, to });
      },
      // Offline, the code stays plain.
      () => {},
    );
  }, [tree]);
  return done?.from === tree ? done.to : tree;
}

/** A sanitised tree as elements. */
export function Note({ tree }: { tree: ElementContent[] }): ReactElement {
  return createElement(
    "div",
    { className: "changelens-note" },
    ...toNodes(useHighlighted(tree), useContext(ComponentsContext)),
  );
}
