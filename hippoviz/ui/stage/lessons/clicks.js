// The sound of a spike, as it comes from the loudspeaker in a laboratory.

export class Clicks {
  /** It is made only once the reader asks for sound. @type {AudioContext | null} */
  audio = null;
  on = false;

  toggle() {
    this.on = !this.on;
    this.audio ??= new AudioContext();
    this.play();
  }

  play() {
    const { audio } = this;
    if (!this.on || !audio) return;
    const buffer = audio.createBuffer(1, Math.round(0.006 * audio.sampleRate), audio.sampleRate);
    const samples = buffer.getChannelData(0);
    samples.forEach((_, i) => (samples[i] = 0.5 * Math.sin((40 * i) / samples.length) * Math.exp((-6 * i) / samples.length)));
    const source = new AudioBufferSourceNode(audio, { buffer });
    source.connect(audio.destination);
    source.start();
  }
}
