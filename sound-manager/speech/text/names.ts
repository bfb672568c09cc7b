// What abbreviations and signs stand for. A lone capital is a letter's name.

/** "key=value; key=value" as a map. */
function table(text: string): ReadonlyMap<string, string> {
  return new Map(
    text.split(/;\s+/).map((row) => [row.slice(0, row.indexOf("=", 1)), row.slice(row.indexOf("=", 1) + 1)]),
  );
}

export const MONTH_NAMES: readonly string[] =
  "january february march april may june july august september october november december".split(" ");

/** These lead up to something, so their period never ends a sentence. Most are written without it too. */
export const TITLES = table(`mr=mister; mrs=missus; ms=miz; messrs=misters; dr=doctor; prof=professor; st=saint;
  mt=mount; capt=captain; sgt=sergeant; lt=lieutenant; vs=versus; e.g=for example; i.e=that is; cf=compare;
  approx=approximately`);

/** Words in their own right, except with a period and before a name. */
export const RANKS = table(`gen=general; col=colonel; rev=reverend; gov=governor; sen=senator; rep=representative;
  pres=president; hon=honorable; ft=fort`);

/** Words in their own right, except with a period and before a number. */
export const REFERENCES = table(`no=number; nos=numbers; fig=figure; p=page; pp=pages; vol=volume; ch=chapter;
  ext=extension; apt=apartment; sec=section; tel=telephone; v=version`);

/** Only with a period. */
export const ABBREVIATIONS = table(`etc=et cetera; jr=junior; sr=senior; inc=incorporated; ltd=limited; co=company;
  corp=corporation; bros=brothers; dept=department; univ=university; ave=avenue; blvd=boulevard; rd=road;
  hwy=highway; st=street; dr=drive; misc=miscellaneous; govt=government; ph.d=P H D; jan=january; feb=february;
  apr=april; aug=august; sep=september; sept=september; oct=october; nov=november; dec=december; mon=monday;
  tue=tuesday; tues=tuesday; thu=thursday; thur=thursday; thurs=thursday; fri=friday`);

/** After a number. The plural follows a slash unless it just adds an s. */
export const UNITS = table(`mm=millimeter; cm=centimeter; m=meter; km=kilometer; ft=foot/feet; yd=yard; mi=mile;
  mg=milligram; g=gram; kg=kilogram; oz=ounce; lb=pound; lbs=pound; ml=milliliter; mL=milliliter; tsp=teaspoon;
  tbsp=tablespoon; ms=millisecond; sec=second; min=minute; hr=hour; hrs=hour; mph=mile per hour/miles per hour;
  km/h=kilometer per hour/kilometers per hour; Hz=hertz/hertz; kHz=kilohertz/kilohertz; MHz=megahertz/megahertz;
  GHz=gigahertz/gigahertz; dB=decibel; KB=kilobyte; kB=kilobyte; MB=megabyte; GB=gigabyte; TB=terabyte;
  %=percent/percent; ¢=cent; °=degree; °C=degree celsius/degrees celsius; °F=degree fahrenheit/degrees fahrenheit`);

/** The unit, then its hundredth. */
export const CURRENCIES = table("$=dollar,cent; £=pound,penny/pence; €=euro,cent; ¥=yen/yen,sen/sen");

export const MAGNITUDES = table("k=thousand; m=million; b=billion; bn=billion");

/** Signs that are spoken in running text. */
export const SYMBOLS = table(`&=and; @=at; %=percent; +=plus; ==equals; <=less than; >=greater than; /=slash;
  \\=backslash; $=dollars; £=pounds; €=euros; ¥=yen; ¢=cents; °=degrees; §=section; ¶=paragraph; ©=copyright;
  ®=registered; ™=trademark; ±=plus or minus; ÷=divided by; ≠=is not equal to; ≤=is at most; ≥=is at least;
  ≈=is about; ∞=infinity; √=square root of; ∑=sum of; π=pi; µ=micro; Ω=ohms; ∆=delta; ‰=per thousand; \uf8ff=apple`);

/** Signs that are named only when text is spoken character by character. */
export const MARK_NAMES = table(`.=period; ,=comma; ;=semicolon; :=colon; !=exclamation mark; ?=question mark; -=hyphen;
  –=dash; —=dash; …=ellipsis; '=apostrophe; "=quote; (=open parenthesis; )=close parenthesis; [=open bracket;
  ]=close bracket; {=open brace; }=close brace; *=asterisk; #=number sign; _=underscore; |=bar; ^=caret; ~=tilde;
  \`=back quote; &=ampersand; $=dollar sign; •=bullet; †=dagger`);

export function counted(forms: string, one: boolean): string {
  const [singular, plural = `${singular}s`] = forms.split("/");
  return one ? singular : plural;
}
