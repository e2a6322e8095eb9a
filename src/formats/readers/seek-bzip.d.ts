declare module 'seek-bzip' {
  interface Source {
    readByte(): number
  }
  const Bunzip: {
    Stream: new () => Source
    decode(input: Source, output: { writeByte(byte: number): void }): void
  }
  export default Bunzip
}
