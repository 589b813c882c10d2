import type { Emulator } from "../shim/emulator";

/** A motor sings at its full-step rate and that rate's harmonics; an eighth of the pulse rate is one of them. */
const PULSES_EACH_CYCLE = 8;
const LOUDNESS = 0.05;
const GLIDE_S = 0.015;
/** With no news for this long, playback has stopped or the tab is hidden. */
const SILENCE_AFTER_S = 0.12;

/** One voice for each motor, pitched by the pulses counted on its pin in each frame. Returns the way to end it. */
export function playSound(emulator: Emulator): () => void {
  const audio = new AudioContext();
  const body = new BiquadFilterNode(audio, { type: "lowpass", frequency: 2400 });
  body.connect(audio.destination);
  const voices = [0, 1, 2, 3].map(() => {
    const oscillator = new OscillatorNode(audio, { type: "sawtooth", frequency: 0 });
    const volume = new GainNode(audio, { gain: 0 });
    oscillator.connect(volume).connect(body);
    oscillator.start();
    return { pitch: oscillator.frequency, volume: volume.gain };
  });

  let before = emulator.frame();
  const stop = emulator.subscribe(() => {
    if (!emulator.isAlive) return;
    const frame = emulator.frame();
    const { playing, busy, speed, achievedSpeed } = emulator.timer;
    const heardS = (frame.ticks - before.ticks) / frame.timerHz / Math.min(speed, achievedSpeed * 2);
    for (const [motor, { pitch, volume }] of playing && !busy && heardS > 0 ? voices.entries() : []) {
      const pulses = Math.abs((frame.machine.netSteps[motor] ?? 0) - (before.machine.netSteps[motor] ?? 0));
      const hertz = pulses / heardS / PULSES_EACH_CYCLE;
      const now = audio.currentTime;
      const isAudible = pulses > 0 && hertz < audio.sampleRate / 4;
      if (isAudible) pitch.setTargetAtTime(hertz, now, GLIDE_S);
      volume.cancelScheduledValues(now).setTargetAtTime(isAudible ? LOUDNESS : 0, now, GLIDE_S);
      volume.setTargetAtTime(0, now + SILENCE_AFTER_S, GLIDE_S);
    }
    before = frame;
  });
  return () => {
    stop();
    audio.close();
  };
}
