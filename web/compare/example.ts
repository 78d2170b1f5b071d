/** An invented build, in the order in which its jobs become ready. It ends with a long job, which `reserve` is made for. */
export const EXAMPLE = `name,size
compile,8
package,6
audit,1
unit,11
docs,3
api-tests,9
lint,2
images,7
types,4
schema,5
browser,12
e2e,22`;
