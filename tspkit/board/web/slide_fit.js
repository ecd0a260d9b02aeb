// Fitting a board to its slide, exported or live. Words keep their size, and the panes take the rest.

const USUAL_WIDTH = 886; // Of panes that were not drawn for a room.

// The panes keep the greatest width that they have needed, so that nothing jumps from step to step.
export function fitPanes(root, width, height) {
  const panes = root.querySelector(".tb-panes");
  const needed = Number(panes.querySelector(".tb-room")?.dataset.width ?? USUAL_WIDTH);
  root.widestPanes = Math.max(root.widestPanes ?? 0, needed);
  const zoom = Math.min(width / root.widestPanes, height / parseFloat(getComputedStyle(panes).height));
  root.style.setProperty("--panes-width", `${root.widestPanes}px`);
  root.style.setProperty("--panes-zoom", Math.max(Math.floor(zoom * 100) / 100, 0.5));
}
