/** The two things that make sound: an ambience, such as water or wind, and a soft chime. */

/** @typedef {{hz: number[], gap_s: number, ring_s: number, volume: number}} Tune */
/**
 * @typedef {object} Ambience Noise through a filter, which opens and swells with the stir.
 * @property {number[]} hz The filter's middle, when calm and when fully stirred.
 * @property {number[]} volume Likewise.
 * @property {number[][]} waves Each sways the filter: hertz, and cents. Unrelated periods keep the hiss from repeating.
 */

const NOISE_S = 5;

/** @param {AudioContext} audio @param {Ambience} ambience */
export function startAmbience(audio, { hz, volume, waves }) {
  const noise = new AudioBufferSourceNode(audio, { buffer: softNoise(audio), loop: true });
  const filter = new BiquadFilterNode(audio, { type: "bandpass", frequency: hz[0], Q: 0.8 });
  const loudness = new GainNode(audio, { gain: 0 });
  noise.connect(filter).connect(loudness).connect(audio.destination);
  const sources = [noise];
  for (const [frequency, cents] of waves) {
    const wave = new OscillatorNode(audio, { frequency });
    wave.connect(new GainNode(audio, { gain: cents })).connect(filter.detune);
    sources.push(wave);
  }
  for (const source of sources) source.start();

  return {
    /** @param {number} stir From 0 to 1. */
    stir(stir) {
      loudness.gain.setTargetAtTime(volume[0] + (volume[1] - volume[0]) * stir, audio.currentTime, 0.15);
      filter.frequency.setTargetAtTime(hz[0] + (hz[1] - hz[0]) * stir, audio.currentTime, 0.15);
    },
    stop() {
      for (const source of sources) source.stop();
    },
  };
}

/** @param {AudioContext} audio @param {Tune} tune */
export function chime(audio, { hz, gap_s, ring_s, volume }) {
  hz.forEach((frequency, index) => {
    const at = audio.currentTime + index * gap_s;
    const tone = new OscillatorNode(audio, { type: "triangle", frequency });
    const envelope = new GainNode(audio, { gain: 0 });
    envelope.gain.setValueAtTime(0, at).linearRampToValueAtTime(volume, at + 0.012);
    envelope.gain.exponentialRampToValueAtTime(0.0005, at + ring_s);
    tone.connect(envelope).connect(audio.destination);
    tone.start(at);
    tone.stop(at + ring_s);
  });
}

/** White noise with its treble taken off. @param {AudioContext} audio */
function softNoise(audio) {
  const buffer = audio.createBuffer(1, NOISE_S * audio.sampleRate, audio.sampleRate);
  const samples = buffer.getChannelData(0);
  for (let i = 1; i < samples.length; i++) samples[i] = 0.94 * samples[i - 1] + 0.3 * (Math.random() - 0.5);
  return buffer;
}
