// Which of the three views is shown. The address's fragment names it, so Back works.

import { byId } from "./dom.ts";

const VIEWS = ["read", "workbench", "write"] as const;
export type View = (typeof VIEWS)[number];

export function currentView(): View {
  return VIEWS.find((view) => `#${view}` === location.hash) ?? "read";
}

export function goTo(view: View): void {
  if (view !== currentView()) location.hash = view;
  show();
}

/** Calls back now, and whenever the view changes. */
export function onView(listener: (view: View) => void): void {
  addEventListener("hashchange", () => listener(currentView()));
  listener(currentView());
}

export function setUpViews(): void {
  addEventListener("hashchange", () => {
    show();
    scrollTo(0, 0);
    byId(`${currentView()}-title`).focus({ preventScroll: true });
  });
  show();
}

function show(): void {
  byId("trouble").hidden = true;
  for (const view of VIEWS) {
    const isCurrent = view === currentView();
    byId(`${view}-view`).hidden = !isCurrent;
    document
      .querySelector(`nav [href="#${view}"]`)
      ?.setAttribute("aria-current", `${isCurrent && "page"}`);
  }
}
