/** Offers data to the user as a file. */
export function download(name: string, data: BlobPart | BlobPart[]): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(Array.isArray(data) ? data : [data]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Saves a canvas as a PNG on a solid ground, since views are drawn on a clear one. */
export function downloadPicture(name: string, canvas: HTMLCanvasElement, ground: string): void {
  const copy = document.createElement("canvas");
  copy.width = canvas.width;
  copy.height = canvas.height;
  const context = copy.getContext("2d");
  if (!context) return;
  context.fillStyle = ground;
  context.fillRect(0, 0, copy.width, copy.height);
  context.drawImage(canvas, 0, 0);
  copy.toBlob((blob) => blob && download(name, blob));
}
