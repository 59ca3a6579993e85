import { GALLERY } from '../files/gallery.ts';
import { openGalleryScene } from '../store/imports.ts';
import { closeDialog } from '../store/view.ts';
import { Dialog } from './Dialog.tsx';

export function GalleryDialog(): React.JSX.Element {
  const summary = 'A scene takes the place of yours, and Undo brings yours back.';
  return (
    <Dialog title="Gallery" summary={summary} wide onClose={closeDialog}>
      <ul className="gallery">
        {GALLERY.map((scene) => (
          <li key={scene.title}>
            <button
              type="button"
              aria-label={`${scene.title}: ${scene.summary}`}
              onClick={() => void openGalleryScene(scene)}
            >
              <img src={`${import.meta.env.BASE_URL}worlds/pictures/${scene.name}.jpg`} alt="" />
              <strong>{scene.title}</strong> <span>{scene.summary}</span>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
