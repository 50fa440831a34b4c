// Keeps the name of this tab's desk, and after a reload tells Python the name of the one before.
// That is repeated, and the old name kept, until Python has heard it: a rerun can be lost.
// Streamlit is given this file's text, so it can import nothing.

const REPEAT_MS = 1500;

/** @param {{data: [string, boolean], setStateValue(key: string, value: unknown): void}} component */
export default function ({ data: [desk, heard], setStateValue }) {
  const { dataset } = document.documentElement;
  clearInterval(Number(dataset.greeting));
  try {
    const previous = sessionStorage.getItem("hippoviz");
    if (heard || !previous || previous === desk) return sessionStorage.setItem("hippoviz", desk);
    // The time makes a repeat differ from the first try; Streamlit may ignore an equal value.
    const greet = () => setStateValue("greeting", { desk, previous, time: Date.now() });
    dataset.greeting = String(setInterval(greet, REPEAT_MS));
    greet();
  } catch {
    // Storage is switched off.
  }
}
