import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { dismissRecordingNews, useRecording } from './store.ts';

export function RecordingNotice(): React.JSX.Element | null {
  const news = useRecording((state) => state.news);
  if (!news) return null;
  if (!news.isFailure) return <output className="notice floating">{news.text}</output>;
  return (
    <div className="notice floating" role="alert">
      <Icon name="error" />
      <p>{news.text}</p>
      <Button icon="close" label="Dismiss" onClick={dismissRecordingNews} />
    </div>
  );
}
