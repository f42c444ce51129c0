const PATH =
  /^(?:[.~/\\]|[a-z]:[\\/])|\\|\/$|(?:^|\/)(?:CHANGELOG|CHANGES|ChangeLog|Changes|NEWS|HISTORY)$|\.(?:md|markdown|rst|adoc|rdoc|txt|json)$/;
const URL_OR_REMOTE = /^[a-z+]{2,}:|^[\w.-]+@[\w.-]+:|^(?:[\w-]+\.)+[a-z]+\/[^/]+\/./i;

export const looksLikeUrl = (source: string): boolean => URL_OR_REMOTE.test(source);

/** Whether a source can only have been meant as a path. */
export const looksLikePath = (source: string): boolean => !looksLikeUrl(source) && PATH.test(source);
