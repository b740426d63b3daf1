0v
 >1+:45*)?;0$:3%?v$~1$"zziF"oooov
                 v              <
                 >:5%?v$~1$"zzuB"oooov
                      v              <
 ^oa     <n:v?$       <
         ^  <
