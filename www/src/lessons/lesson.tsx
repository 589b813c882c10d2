import { useEffect, useState } from "preact/hooks";
import { isEmbedded } from "../app/router";
import { encodeLink } from "../shim/core";
import { type Entry, LESSONS, markMet } from "./catalogue";
import { Journey } from "./contents";
import { Field, type Values, valuesFrom } from "./figure/controls";
import { type Formula, type Part, STAGES } from "./figure/define";
import { Figure, Outcome, workbenchLink } from "./figure/figure";
import { Markdown, useArrival, WithCore } from "./figure/loaded";
import { unbroken } from "./figure/numbers";
import { useRun } from "./figure/player";
import journey from "./journey.scn?raw";

function Formulas({ formulas }: { formulas: Formula[] }) {
  return (
    <dl class="formulas">
      {formulas.map(({ name, symbols, numbers, result }) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            <span>= {symbols}</span> <span>= {numbers}</span> <b>= {result}</b>
          </dd>
        </div>
      ))}
    </dl>
  );
}

interface PartProps {
  lesson: Entry;
  /** From 1. */
  number: number;
  query: URLSearchParams;
}

function LivePart({ lesson, number, query, part }: PartProps & { part: Part }) {
  const { controls, challenge } = part;
  const [values, setValues] = useState(() => valuesFrom(controls, query));
  const [wasShown, setShown] = useState(false);
  const run = useRun(() => part.run(values), values);
  const verdict = challenge.judge(run, values);
  useEffect(() => {
    if (verdict.passed && !wasShown) markMet(lesson.slug, number);
  }, [verdict.passed, wasShown]);
  const set = (values: Values, shown = false) => {
    setValues(values);
    setShown(shown);
  };

  const settings = new URLSearchParams(Object.entries(values).map(([name, value]) => [name, String(value)]));
  const figure = (
    <Figure
      caption={part.caption}
      run={run}
      stopsPerSecond={part.stopsPerSecond}
      autoplay
      address={`#/lessons/${lesson.slug}/${number}?${settings}`}
      show={(scene) => part.show(scene, values)}
      below={(scene) => (
        <>
          <div class="fields">
            {Object.entries(controls).map(([name, control]) => (
              <Field
                key={name}
                control={control}
                value={values[name] ?? control.start}
                onChange={(value) => set({ ...values, [name]: value })}
              />
            ))}
          </div>
          <Formulas formulas={part.formulas(scene, values)} />
        </>
      )}
    />
  );
  if (isEmbedded) return figure;
  const start = valuesFrom(controls);
  return (
    <div class="part">
      <Markdown text={part.text} />
      {figure}
      <div class="after">
        <section class="challenge" aria-label={`Challenge: ${part.caption}`}>
          <h2>Challenge</h2>
          <p>{unbroken(challenge.task)}</p>
          <Outcome verdict={verdict} words={["Not yet.", "Done."]} />
          <div class="row">
            <button type="button" onClick={() => set({ ...start, ...challenge.solution } as Values, true)}>
              Show a solution
            </button>
            <button type="button" onClick={() => set(start)}>
              Start again
            </button>
          </div>
        </section>
        <p class="further">
          {run.take && (
            <a href={workbenchLink(run.take, `Lesson ${lesson.number}, ${lesson.title}: ${part.caption}.`)}>
              Open this run in the workbench
            </a>
          )}
          <a href={`#/lessons/source/${part.module}`}>
            Read the code: <code>{part.module.split("/src/")[1]}</code>
          </a>
        </p>
      </div>
    </div>
  );
}

export function PartView(props: PartProps) {
  const part = props.lesson.parts[props.number - 1];
  return part ? <LivePart {...props} part={part} /> : <p class="notice warning">This lesson has no such figure.</p>;
}

function Ending() {
  return (
    <>
      <Journey />
      <p class="further">
        <a href={encodeLink(journey)}>Watch that line go through in the workbench</a>
      </p>
    </>
  );
}

export function LessonPage({ lesson, query }: { lesson: Entry; query: URLSearchParams }) {
  useArrival(lesson.title);
  const [previous, next] = [LESSONS[lesson.number - 2], LESSONS[lesson.number]];
  return (
    <article class="course">
      <header class="lesson-head">
        <p class="eyebrow">
          <a href="#/lessons">Lessons</a> · {lesson.number} of {LESSONS.length} · {lesson.title}
        </p>
        <ol class="stages" aria-label="Where this lies on the way from G-code to motion">
          {["G-code", ...STAGES].map((stage) => (
            <li key={stage} aria-current={stage === lesson.stage ? "step" : undefined}>
              {stage}
            </li>
          ))}
        </ol>
        <h1 tabIndex={-1}>{lesson.question}</h1>
      </header>
      <WithCore>
        {lesson.parts.map((part, index) => (
          <PartView key={part.caption} lesson={lesson} number={index + 1} query={query} />
        ))}
        {!next && <Ending />}
        <nav class="onward" aria-label="Other lessons">
          <a href={`#/lessons${previous ? `/${previous.slug}` : ""}`}>← {previous?.title ?? "All lessons"}</a>
          <a class="button primary" href={next ? `#/lessons/${next.slug}` : "#/gallery"}>
            Next: {next?.title ?? "the gallery of real troubles"} →
          </a>
        </nav>
      </WithCore>
    </article>
  );
}
