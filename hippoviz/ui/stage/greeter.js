// Keeps the name of this tab's desk, and after a reload tells Python the name of the one before.
// Streamlit is given this file's text, so it can import nothing.

/** @param {{data: string[], setStateValue(key: string, value: string): void}} component */
export default function ({ data: [name], setStateValue }) {
  const { dataset } = document.documentElement;
  if (dataset.desk === name) return;
  dataset.desk = name;
  try {
    const previous = sessionStorage.getItem("hippoviz");
    sessionStorage.setItem("hippoviz", name);
    if (previous) setStateValue("previous", previous);
  } catch {
    // Storage is switched off.
  }
}
