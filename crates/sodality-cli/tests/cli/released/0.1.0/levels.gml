graph [
  directed 0
  node [
    id 0
    label "Fox, George"
    community 1
    communities "1;4;6"
    home_town "&#197;rhus &amp; &quot;around&quot;"
  ]
  node [
    id 1
    label "=1+1"
    community 0
    communities "0;1;4;6"
  ]
  node [
    id 2
    label "say &quot;hi&quot;; it's (a\b)"
    community 0
    communities "0;1;4;6"
  ]
  node [
    id 3
    label "#tag"
    community 4
    communities "4;6"
  ]
  node [
    id 4
    label "NA"
    community 3
    communities "3;5;6"
    home_town "12"
  ]
  node [
    id 5
    label "007"
    community 2
    communities "2;3;5;6"
  ]
  node [
    id 6
    label "Zo&#235; <&#26481;&#20140;> &amp;amp;"
    community 2
    communities "2;3;5;6"
  ]
  node [
    id 7
    label "two&#10;lines&#9;tab"
    community 5
    communities "5;6"
  ]
  node [
    id 8
    label "'alone"
  ]
  edge [
    source 0
    target 1
    weight 12
  ]
  edge [
    source 0
    target 2
    weight 10.5
  ]
  edge [
    source 0
    target 3
    weight 3
  ]
  edge [
    source 1
    target 1
    weight 1.0e-7
  ]
  edge [
    source 1
    target 2
    weight 13.333333333333334
  ]
  edge [
    source 3
    target 4
    weight 1
  ]
  edge [
    source 4
    target 5
    weight 9
  ]
  edge [
    source 4
    target 6
    weight 8
  ]
  edge [
    source 5
    target 5
    weight 2
  ]
  edge [
    source 5
    target 6
    weight 11
  ]
  edge [
    source 6
    target 7
    weight 0.1
  ]
]
