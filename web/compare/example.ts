/** An invented build, in the order in which its jobs become ready. Raising maxRatio pays on it. */
export const EXAMPLE = `name,size
package,6
types,4
api-tests,14
images,7
docs,3
schema,5
audit,1
browser,18
compile,9
unit,11
lint,2
e2e,20`;
