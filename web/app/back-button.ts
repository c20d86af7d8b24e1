// The browser's Back leads from any other screen to the first, and only from there off the site.

const AWAY = "away"; // the state of the one entry that the app adds to the tab's history

export class BackButton {
  /** Whether the screen is another than the first. */
  isAway = false;

  /** `goBack` shows the first screen, unless the user thinks better of it. */
  constructor(goBack: () => void) {
    addEventListener("popstate", ({ state }) => {
      if (state === AWAY) return;
      // The entry stays when a button leads to the first screen, and is then passed over.
      if (!this.isAway) return history.back();
      goBack();
      this.setAway(this.isAway);
    });
  }

  setAway(isAway: boolean): void {
    this.isAway = isAway;
    if (isAway && history.state !== AWAY) history.pushState(AWAY, "");
  }
}
