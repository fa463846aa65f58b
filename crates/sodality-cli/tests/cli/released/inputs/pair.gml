graph [ node [ id 0 label "a" side 0 ] node [ id 1 label "b" side 1 ] edge [ source 0 target 1 ] ]
