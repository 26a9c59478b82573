import type { ReactElement } from 'react';
import { Entry } from '../../components/controls.tsx';
import { Empty } from '../../components/empty.tsx';
import { JobScreen } from '../../components/job-screen.tsx';
import { host } from '../../host/host.ts';
import { runToEnd } from '../../state/engine.ts';
import { chooseLibrary, libraryChanged } from '../../state/library.ts';
import { reporting, useOption, useSession } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';

const ABOUT =
  "The library is a folder of your deal files and the agencies' free monthly files, zipped as they download. With it, a CUSIP or a pool number is enough anywhere, offline. Each month, drop in the new files.";

export function LibraryScreen(): ReactElement {
  const folder = useSession((session) => session.library);
  const [find, setFind] = useOption('library find view', '');
  const ids = find.split(/[,;\s]+/).filter((id) => id.length >= 6);
  const job = useJob('library', 'library', folder ? { find: ids } : undefined, true);
  const whichFiles = (): void => useSession.setState({ help: 'holdings' });
  if (!folder)
    return (
      <Empty
        title={host.desktop ? 'Choose a folder for the library' : 'The library needs the desktop application'}
        text={ABOUT}
        actions={{
          ...(host.desktop && { 'Choose a folder…': () => reporting(chooseLibrary()) }),
          'Which files to get': whichFiles,
        }}
      />
    );
  const tools = (
    <>
      <button type="button" onClick={() => reporting(chooseLibrary())}>
        Choose another folder…
      </button>
      <button type="button" onClick={libraryChanged}>
        Look for new files
      </button>
      <button
        type="button"
        onClick={() => reporting(runToEnd('library', 'library', { rebuild: true }).then(libraryChanged))}
      >
        Rebuild the index
      </button>
    </>
  );
  return (
    <JobScreen job={job} tabs={tools} apart>
      <div className="fields">
        <Entry label="Look up CUSIPs or pool numbers" wide value={find} onChange={setFind} />
      </div>
      {job.result?.files.length === 0 && (
        <p className="message">
          The folder is empty. {ABOUT}{' '}
          <button type="button" className="link" onClick={whichFiles}>
            Which files to get
          </button>
        </p>
      )}
    </JobScreen>
  );
}
