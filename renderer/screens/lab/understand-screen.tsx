import type { ReactElement, ReactNode } from 'react';
import { CONSTRUCTIONS } from '../../../engine/sampling/paths/constructions.ts';
import { WEIGHT_DECAY } from '../../../engine/sampling/paths/principal.ts';
import { SEQUENCES } from '../../../engine/sampling/sequences/sequences.ts';
import { NUMBER } from '../../components/codecs.ts';
import { Choice, Entry, FocusChoice, labelsOf, Tabs, useFocus } from '../../components/controls.tsx';
import { JobScreen } from '../../components/job-screen.tsx';
import { useOption } from '../../state/session.ts';
import { useJob } from '../../state/use-job.ts';
import { useSubject } from './subject.tsx';

const VIEWS = { paths: 'Paths', points: 'Points', dimension: 'Effective dimension' };

/** A number that is typed on the screen, and its control. What cannot be read goes to the job, which says so. */
function useNumber(label: string, initial: string, placeholder?: string): [number | undefined, ReactElement] {
  const [text, setText] = useOption(label, initial);
  return [
    NUMBER.read(text) as number | undefined,
    <Entry key={label} label={label} value={text} placeholder={placeholder} onChange={setText} />,
  ];
}

function useConstruction(): [{ construction: string; components?: number; weightDecay?: number }, ReactNode] {
  const [construction, choose] = useOption('construction', 'weighted-partial-pca');
  const [components, componentsControl] = useNumber('Components', '', 'The usual');
  const [weightDecay, decayControl] = useNumber('Weight decay (a year)', String(WEIGHT_DECAY));
  const counted = CONSTRUCTIONS[construction].options?.components;
  return [
    { construction, components: counted && components, weightDecay },
    [
      <Choice
        key="construction"
        label="Construction"
        wide
        value={construction}
        choices={labelsOf(CONSTRUCTIONS)}
        onChange={choose}
      />,
      counted && componentsControl,
      decayControl,
    ],
  ];
}

function PathsView({ tabs }: { tabs: ReactNode }): ReactElement {
  const { subject, own, control } = useSubject();
  const [construction, controls] = useConstruction();
  return (
    <JobScreen
      job={useJob('explain', 'explain', subject && { ...subject, ...construction }, true)}
      tabs={tabs}
      apart={!own}
    >
      <div className="fields">
        {control}
        {controls}
      </div>
      <p className="note">
        Quasi-random points are most even in their first coordinates, so a good construction lets those explain most of
        a path.
      </p>
    </JobScreen>
  );
}

function PointsView({ tabs }: { tabs: ReactNode }): ReactElement {
  const [sequence, choose] = useOption('sequence', 'sobol');
  const [across = 1, acrossControl] = useNumber('Coordinate across', '1');
  const [up = 2, upControl] = useNumber('Coordinate up', '2');
  const [points, pointsControl] = useNumber('Points', '512');
  const [dimensions, dimensionsControl] = useNumber('Dimensions in all', '', 'The larger');
  return (
    <JobScreen
      job={useJob('points', 'points', { sequence, coordinates: [across, up], points, dimensions }, true)}
      tabs={tabs}
      apart
    >
      <div className="fields">
        <Choice label="Sequence" value={sequence} choices={labelsOf(SEQUENCES)} onChange={choose} />
        {acrossControl}
        {upControl}
        {pointsControl}
        {dimensionsControl}
      </div>
    </JobScreen>
  );
}

function DimensionView({ tabs }: { tabs: ReactNode }): ReactElement {
  const { subject, own, control } = useSubject();
  const [construction, controls] = useConstruction();
  const job = useJob('dimension', 'dimension', subject && { ...subject, ...construction }, false);
  const names = job.result?.instruments.map(({ name }) => name) ?? [];
  return (
    <JobScreen job={job} runLabel="Analyse" tabs={tabs} focus={useFocus(names)} apart={!own}>
      <div className="fields">
        {control}
        {controls}
        <FocusChoice names={names} />
      </div>
      <p className="note">
        An analysis of variance shows how many coordinates each price really depends on. It takes a few seconds.
      </p>
    </JobScreen>
  );
}

export function UnderstandScreen(): ReactElement {
  const [view, setView] = useOption<keyof typeof VIEWS>('understand view', 'paths');
  const View = { paths: PathsView, points: PointsView, dimension: DimensionView }[view];
  return <View tabs={<Tabs label="View" value={view} choices={VIEWS} onChange={setView} />} />;
}
