type Steps<P> = P extends `${infer A}.${infer B}` ? [A, ...Steps<B>] : [P];
export type Parts<P extends string> = Steps<P>;
export type InMap<P extends string> = Map<string, { steps: Steps<P> }>;
