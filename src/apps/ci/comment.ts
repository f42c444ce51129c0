import * as v from "valibot";
import { limits } from "../../core/model/limits.ts";
import type { Context } from "../../io/context.ts";
import { json } from "../../io/http.ts";
import { defaultTiming } from "../../io/retries.ts";
import { exchange, type Service, StatusError } from "../../io/transport.ts";

/** The comments of one pull request or merge request. */
export interface Thread {
  service: Service;
  /** The addresses of the list, of one comment, and of the token's user. */
  list: string;
  one(id: number): string;
  user: string;
  editMethod: "PATCH" | "PUT";
}

/** How our comment starts. */
const MARKER = "<!-- changelens -->";
export const MAX_COMMENT_LENGTH = 65_000;
const PAGE_SIZE = 100;

const author = v.nullish(v.object({ id: v.number(), type: v.optional(v.string()) }));
const comments = v.array(v.object({ id: v.number(), body: v.nullish(v.string(), ""), user: author, author }));

/** GitLab runs a line that starts with a slash as a quick action. */
const withoutQuickActions = (markdown: string): string => markdown.replace(/^([ \t>]*)\//gm, "$1\u200b/");

/** Keeps one comment up to date. With `isNews` false it corrects an earlier comment, but starts none. */
export async function postComment(thread: Thread, markdown: string, isNews: boolean, context: Context): Promise<void> {
  const { service } = thread;
  const send = async (url: string, method?: string, body?: string): Promise<unknown> => {
    const headers = { accept: "application/json", ...(body && { "content-type": "application/json" }) };
    const reply = await exchange(url, { service, headers, method, body, patience: defaultTiming.patience }, context);
    if (reply.status >= 300) throw new StatusError(service, reply.status);
    return json(reply);
  };
  // The token of a workflow or an app has no user, and writes as a bot.
  const own = v.safeParse(author, await send(thread.user).catch(() => null));
  const ownId = own.success ? own.output?.id : undefined;
  let earlier: v.InferOutput<typeof comments>[number] | undefined;
  for (let page = 1, size = PAGE_SIZE; !earlier && size === PAGE_SIZE && page <= limits.pages; page++) {
    const listed = v.parse(comments, await send(`${thread.list}?per_page=${PAGE_SIZE}&page=${page}`));
    size = listed.length;
    earlier = listed.find(({ body, user, author }) => {
      const writer = user ?? author;
      return body.startsWith(MARKER) && (ownId === undefined ? writer?.type !== "User" : writer?.id === ownId);
    });
  }
  const body = `${MARKER}\n${withoutQuickActions(markdown)}`;
  if (earlier ? earlier.body.trim() === body.trim() : !isNews) return;
  await send(
    earlier ? thread.one(earlier.id) : thread.list,
    earlier ? thread.editMethod : "POST",
    JSON.stringify({ body }),
  );
}
