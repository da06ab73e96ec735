/** The ATmega328P's interrupts, from vector 1 (datasheet §12.4), as `ISR()` names them. */
const VECTORS = (
  'INT0 INT1 PCINT0 PCINT1 PCINT2 WDT TIMER2_COMPA TIMER2_COMPB TIMER2_OVF TIMER1_CAPT TIMER1_COMPA TIMER1_COMPB ' +
  'TIMER1_OVF TIMER0_COMPA TIMER0_COMPB TIMER0_OVF SPI_STC USART_RX USART_UDRE USART_TX ADC EE_READY ANALOG_COMP TWI ' +
  'SPM_READY'
).split(' ');

const OPERATORS = new Map(
  (
    'cl() ix[] aS= pl+ mi- ml* dv/ rm% an& or| eo^ co~ nt! ls<< rs>> pL+= mI-= mL*= dV/= aN&= oR|= eO^= lS<<= rS>>= ' +
    'eq== ne!= lt< gt> le<= ge>= pp++ mm-- de* pt->'
  )
    .split(' ')
    .map((entry) => [entry.slice(0, 2), entry.slice(2)]),
);

/** A linker name as its author would know it: with its classes and namespaces, and without parameters. */
export function demangle(symbol: string): string {
  // GCC marks its clones of a function with suffixes such as ".constprop.3".
  const [name = ''] = symbol.split(/(?!^)\./);
  const vector = VECTORS[Number(/^__vector_(\d+)$/.exec(name)?.[1]) - 1];
  if (vector) return `ISR(${vector}_vect)`;
  if (/^_GLOBAL__|__static_initialization_and/.test(name)) return 'the constructors of global objects';
  const [, local, encoding] = /^_Z(?:Thn?\d+_)?(Z*)(.+)$/.exec(name) ?? [];
  const readable = encoding && new MangledName(encoding).qualified();
  if (!readable) return name;
  return local ? `${readable}::{${/Ul.*E\d*_/.test(encoding) ? 'lambda' : 'local class'}}` : readable;
}

/** The part of the Itanium C++ ABI's mangling (§5.1.2) that spells a function's name. */
class MangledName {
  constructor(private rest: string) {}

  qualified(): string | undefined {
    const nested = this.take(/^N[rVKRO]*/) !== undefined;
    const parts = this.take(/^St/) ? ['std'] : [];
    do {
      const part = this.component(parts.at(-1)?.replace('<…>', ''));
      if (part === undefined) return undefined;
      const template = this.rest.startsWith('I');
      if (template) this.skipTemplateArguments();
      if (!part.startsWith('_GLOBAL__N')) parts.push(template ? `${part}<…>` : part);
    } while (nested && !this.rest.startsWith('E'));
    return parts.join('::');
  }

  private component(owner: string | undefined): string | undefined {
    // L marks a static function.
    this.take(/^L/);
    if (this.take(/^C\d/)) return owner;
    if (this.take(/^D\d/)) return `~${owner}`;
    if (this.take(/^Ul.*?E\d*_/)) return '{lambda}';
    if (this.take(/^cv.*?(?=E)/)) return 'operator (conversion)';
    const operator = OPERATORS.get(this.take(/^[a-z][a-zA-Z]/) ?? '');
    return operator ? `operator${operator}` : this.sourceName();
  }

  private sourceName(): string | undefined {
    const length = Number(this.take(/^[1-9]\d*/));
    const name = this.rest.slice(0, length);
    this.rest = this.rest.slice(name.length);
    return name.length === length ? name : undefined;
  }

  private skipTemplateArguments(): void {
    const open: (string | undefined)[] = [];
    do {
      if (this.take(/^(?:L[a-z]n?\d+E|[ST][0-9A-Z]*_|A\d*_)/)) continue;
      // A literal of a named type, such as an enumerator, ends in a number that is no name's length.
      if (this.take(open.at(-1) === 'L' ? /^(?:n?\d+E(?![a-z])|E)/ : /^E/)) open.pop();
      else if (/^[INLXJF]/.test(this.rest)) open.push(this.take(/^./));
      else if (this.sourceName() === undefined) this.rest = this.rest.slice(1);
    } while (open.length > 0 && this.rest);
  }

  private take(pattern: RegExp): string | undefined {
    const match = pattern.exec(this.rest)?.[0];
    this.rest = this.rest.slice(match?.length ?? 0);
    return match;
  }
}
