// Returns the greatest common divisor of its two arguments, plus their sum.
.method main
.args 3
.define a = 1
.define b = 2
        bipush 0
        iload a
        iload b
        invokevirtual gcd
        iload a
        iadd
        iload b
        iadd
        ireturn

.method gcd
.args 3
.define x = 1
.define y = 2
again:  iload x
        iload y
        if_icmpeq same
        iload x
        iload y
        isub
        iflt less
        iload x
        iload y
        isub
        istore x
        goto again
less:   iload y
        iload x
        isub
        istore y
        goto again
same:   iload x
        ireturn
