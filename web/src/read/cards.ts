// The cards that tell what was read, and what was not.

import { copyButton } from "../copy.ts";
import { button, count, html, sentence } from "../dom.ts";
import { contentOf, headlineOf } from "../fields.ts";
import { messageCard, progressOf, symbolCard, textOf } from "../message.ts";
import { helper } from "../remote.ts";
import { shownText } from "../unseen.ts";
import { openOnBench } from "../workbench/view.ts";
import { closest, copiesIn, type Finding, hasSymbols, partSets, type Read } from "./findings.ts";

/** What the cards may ask of the view. */
export interface Actions {
  /** The known text with which this was read. */
  prefix: string;
  retry(prefix: string): void;
  point(finding: Finding, symbols: Read[]): void;
  startOver(): void;
}

/** More messages than this are a list, whose rows open. */
const MOST_CARDS = 2;

export async function cardsOf(findings: Finding[], actions: Actions): Promise<HTMLElement[]> {
  const best = closest(findings);
  if (!hasSymbols(findings)) return best ? [failureCard(best, findings.length, actions)] : [];
  const joined = await Promise.all(partSets(findings).map(joinedCard));
  const missed = findings.filter((finding) => finding.unread.length > 0).map(missedCard);
  const messages = copiesIn(findings);
  const isList = messages.length > MOST_CARDS;
  const cards = messages.map((copies) => (isList ? row(copies, actions) : cardOf(copies)));
  if (messages.length === 1) return [...joined, ...cards, ...missed];
  if (!isList) return [...joined, totalCard(messages), ...cards, ...missed];
  // Below a long list, nobody would see what was missed.
  return [...joined, ...missed, totalCard(messages, html("div", { class: "list" }, ...cards))];
}

function cardOf(copies: [Finding, Read][]): HTMLElement {
  const [{ photo }, symbol] = copies[0] as [Finding, Read];
  const views = symbol.sources?.length ?? 0;
  const notes = [
    views > 1 && `Merged from ${views} views, none of which reads alone.`,
    copies.length > 1 && `Found ${copies.length} times.`,
    symbol.page > 1 && `On page ${symbol.page}.`,
  ];
  const inspect = button("See in the workbench", () => openOnBench(photo, symbol), "link");
  return symbolCard(symbol, notes.filter(Boolean).join(" "), inspect);
}

function row(copies: [Finding, Read][], { point }: Actions): HTMLElement {
  const [finding, symbol] = copies[0] as [Finding, Read];
  const line = html("span", { class: "line", dir: "auto" }, ...shownText(textOf(symbol)));
  void contentOf(symbol.text).then((content) => {
    if (content) line.replaceChildren(...shownText(headlineOf(content)));
  });
  const times = copies.length > 1 && html("span", { class: "times" }, `× ${copies.length}`);
  const element = html("details", { name: "message" }, html("summary", {}, line, times));
  element.addEventListener("toggle", () => {
    if (!element.open) return;
    if (element.children.length === 1) element.append(cardOf(copies));
    point(
      finding,
      copies.map(([, copy]) => copy),
    );
  });
  return element;
}

function totalCard(messages: [Finding, Read][][], list?: HTMLElement): HTMLElement {
  const texts = messages.flatMap(([first]) => (first ? [textOf(first[1])] : []));
  const all = texts.join(texts.some((text) => text.includes("\n")) ? "\n\n" : "\n");
  const codes = messages.flat().length;
  const title = `Read ${codes} codes${codes > texts.length ? `, ${texts.length} different` : ""}`;
  const plain = html("pre", { class: "unseen", "aria-hidden": "true" }, all);
  return html(
    "section",
    { class: "card stack" },
    html(
      "div",
      { class: "row apart" },
      html("h2", { class: "state good" }, title),
      copyButton(all, plain, "Copy all"),
    ),
    plain,
    list,
  );
}

async function joinedCard(parts: Read[]): Promise<HTMLElement> {
  try {
    const message = await helper.call("join", parts);
    const doubt = "These codes carry no check that they belong together.";
    const notes = message.parityChecked ? [] : [html("p", { class: "quiet" }, doubt)];
    return messageCard(`Joined from ${count(parts.length, "code")}`, message, ...notes);
  } catch (error) {
    return html("p", { class: "notice" }, `This message spans several codes. ${sentence(error)}`);
  }
}

function missedCard({ photo, unread }: Finding): HTMLElement {
  const [first] = unread;
  const title =
    unread.length > 1
      ? `${unread.length} codes in ${photo.name} were not read`
      : `A code in ${photo.name} was not read`;
  return html(
    "article",
    { class: "card stack" },
    html("h2", { class: "state warn" }, title),
    first && html("p", {}, progressOf(first)),
    html(
      "div",
      { class: "row" },
      button("Open the workbench", () => openOnBench(photo, first)),
    ),
  );
}

function failureCard(
  { photo, unread: [unread] }: Finding,
  pictures: number,
  { prefix, retry, startOver }: Actions,
): HTMLElement {
  const advice = unread
    ? [
        "Or add another picture, in other light or from another side. They will be merged.",
        "Or paint in the squares that you can see, in the workbench.",
      ]
    : [
        "Take it again, closer, flat and in focus.",
        "If its three big corner squares are gone, mark its corners in the workbench.",
      ];
  const where = pictures > 1 ? `these ${pictures} pictures` : "this picture";
  const known = html("input", {
    ...{ type: "text", value: prefix, placeholder: "https://", required: "" },
    ...{ autocomplete: "off", autocapitalize: "off", spellcheck: "false" },
  });
  const form = html(
    "form",
    { class: "known" },
    html("label", { class: "field" }, "It starts with, if you know", known),
    html("button", { class: "primary" }, "Try it"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    retry(known.value);
  });
  const open = (): Promise<void> => openOnBench(photo, unread ?? null, known.value);
  return html(
    "article",
    { class: "card stack" },
    html("h2", { class: "state warn" }, unread ? "Not read yet" : "No code found"),
    html("p", {}, unread ? progressOf(unread) : `Nothing in ${where} looks like a code.`),
    unread && form,
    unread &&
      prefix &&
      html("p", { class: "quiet" }, "That start was not enough, or is not right."),
    html("ul", { class: "advice" }, ...advice.map((line) => html("li", {}, line))),
    html(
      "div",
      { class: "row" },
      button("Open the workbench", open, unread ? "" : "primary"),
      button("Start over", startOver),
    ),
  );
}
