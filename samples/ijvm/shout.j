// Input and output: repeats a line in capitals, and returns its length.

.method main
.locals 2
.define c = 1
.define length = 2
.define objref = 0
.define small_a = 97
        bipush 0        // locals are not
        istore length   // cleared for us
next:   bipush objref
        invokevirtual getchar
        istore c
        iload c
        bipush 32
        isub
        iflt done       // line's end?
        iload c
        bipush small_a
        isub
        iflt print      // not small?
        iinc c, -32
print:  bipush objref
        iload c
        invokevirtual putchar
        pop             // its result
        iinc length, 1
        goto next
done:   bipush objref
        bipush 10
        invokevirtual putchar
        pop
        iload length
        ireturn
