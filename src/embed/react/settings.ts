import { type ComponentType, type Context, createContext, type JSX } from "react";
import type { Change } from "../../core/model/report.ts";

/** What to render in place of the elements of the notes and of links, by tag. */
export type Components = { [Tag in keyof JSX.IntrinsicElements]?: ComponentType<JSX.IntrinsicElements[Tag]> } & {
  /** Shown at the end of each change. */
  ChangeAction?: ComponentType<{ change: Change }>;
};

export interface CommonProps {
  components?: Components | undefined;
  className?: string | undefined;
  /** The level of the outermost headings; 2 unless given. */
  headingLevel?: 1 | 2 | 3 | 4 | undefined;
}

export const NO_COMPONENTS: Components = {};
export const ComponentsContext: Context<Components> = /* @__PURE__ */ createContext(NO_COMPONENTS);
