// Bringing back the work last done on a recording, and offering any other.

import { phrasesOf } from "../../music/phrases.ts";
import { words } from "../../words/editor.ts";
import { dateAndTime } from "../../words/language.ts";
import type { Notices } from "../panels/notice.ts";
import { isChecked } from "../review.ts";
import type { Workbench } from "../workbench.ts";
import type { Draft } from "./draft.ts";
import type { DraftKeeper } from "./keeper.ts";

const OFFERS_AT_ONCE = innerWidth < 640 ? 1 : 2; // more would cover a phone's stage

/** Such as "212 notes, 5 edited, 3 of 20 phrases checked, model broad". */
function describe({ result }: Draft): string {
  const { notes, cleared, given, model, form } = result;
  const phrases = phrasesOf(result);
  const edited = notes.filter((note) => note.edited).length;
  const checked = phrases.filter((phrase) => isChecked(result, phrase)).length;
  const pinned = form.words.filter((word) => word.edited).length;
  // Typing marks its lines, and the count of words tells of that.
  const isReformed =
    form.deleted.length > 0 ||
    form.verses.some((it) => it.edited || it.text) ||
    form.lines.some((it) => it.edited && !it.text);
  const { name } = (model ?? {}) as { name?: string };
  const parts = [
    words().notes(notes.length),
    edited && words().editedNotes(edited),
    cleared.length && words().someDeleted,
    given.includes("pitch") && words().curveMended,
    form.words.length && words().wordCount(form.words.length, pinned),
    isReformed && words().formCorrected,
    checked && words().progress(checked, phrases.length),
    name && words().byModel(name),
  ];
  return parts.filter(Boolean).join(", ");
}

export async function recover(
  bench: Workbench,
  keeper: DraftKeeper,
  notices: Notices,
): Promise<void> {
  const { history } = bench;
  const resume = (draft: Draft, chose = true) => bench.replaceBy(() => keeper.resume(draft, chose));
  const restore = (draft?: Draft) => {
    if (!draft) return;
    resume(draft, false);
    const takeAway = notices.postInEditor(
      () => words().restored(dateAndTime(draft.time), describe(draft)),
      [() => words().startAgain, () => bench.replace(history.start)],
    );
    history.subscribe(takeAway);
  };
  restore(keeper.left());
  const { own, others } = await keeper.find();
  restore(own);

  // Any answer makes room for the next offer.
  const offerNext = () => {
    const draft = others.shift();
    if (!draft) return;
    const answering = (act: () => void) => () => {
      act();
      offerNext();
    };
    notices.post(
      () => words().otherDraft(dateAndTime(draft.time), describe(draft)),
      [() => words().resume, answering(() => resume(draft))],
      [() => words().discard, answering(() => discard(draft))],
      [() => words().close, offerNext],
    );
  };
  const discard = (draft: Draft) => {
    const keep = keeper.discard(draft);
    const takeBack = () => {
      keep();
      others.unshift(draft);
      offerNext();
    };
    notices.post(
      () => words().discarded(dateAndTime(draft.time)),
      [() => words().takeBack, takeBack],
    );
  };
  for (let i = 0; i < OFFERS_AT_ONCE; i++) offerNext();
}
